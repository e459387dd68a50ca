//! The names of the optimiser's rewrites. Tests count them: each must fire in a pass test and in a generated program.

macro_rules! rewrites {
    ($($(#[doc = $doc:literal])+ $rewrite:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rewrite {
            $($(#[doc = $doc])+ $rewrite,)*
        }

        impl Rewrite {
            pub const ALL: &[Rewrite] = &[$(Rewrite::$rewrite),*];
        }
    };
}

rewrites! {
    /// A jump or a call goes past a block that only forwards.
    BypassBlock,
    /// A branch whose possible arms are all the same becomes a jump.
    MergeArms,
    /// A block joins its only predecessor.
    MergeBlocks,
    /// A variable that is only ever given one value is replaced by it.
    PropagateCopy,
    /// A statement without effect, whose result nothing needs, goes.
    DeadStatement,
    /// Likewise a block's parameter.
    DeadBlockParameter,

    /// An operation on constant integers is done.
    ConstantInteger,
    /// An operation on constant reals that does not round is done.
    ConstantReal,
    /// The length or a byte of a static sequence is read.
    ConstantSequence,
    /// A value equals itself, and objects that were made apart differ.
    CompareIdentities,
    /// The constructor of a value is known from how it was made.
    KnownConstructor,
    /// So is a field of an immutable object.
    KnownField,
    /// And what a closure holds.
    KnownCapture,
    /// A value is known to be no waiting thunk.
    KnownReady,
    /// An immutable object of constants becomes static.
    StaticObject,
    /// An object that is put together from the fields of another is that other.
    ReuseObject,
    /// An object that has just been made stands for its own ready thunk.
    ReadyObject,
    /// A lazy parameter of a block that is only given values gets their type.
    NarrowLazy,
    /// A result that has been computed is used again.
    ShareResult,
    /// A load from mutable memory gives what was last stored or loaded there.
    ForwardLoad,
    /// An integer's range has one member.
    SingleValue,
    /// A comparison follows from ranges or from earlier comparisons.
    DecideComparison,
    /// The operands' ranges rule out an overflow.
    NoOverflow,
    /// An integer's range lies within the width that it is checked against.
    FitsWidth,
    /// Or can pass only one end of it, so that a comparison does.
    OneBound,
    /// Wrapping arithmetic that cannot wrap becomes exact.
    ExactArithmetic,
    /// A signed division of natural numbers becomes unsigned.
    UnsignedDivision,
    /// Adding 0, multiplying by 1 and their like go.
    NeutralOperand,
    /// A mask or a wrap that cannot change its operand goes.
    NeedlessMask,
    /// Comparing a truth value with a constant gives that value, or the opposite comparison.
    TestOfTest,
    /// A counter that steps towards the limit at which its loop ends has not passed it.
    BoundCounter,
    /// A branch or a switch on a known value becomes a jump.
    DecideBranch,
    /// A call of a known closure becomes direct.
    CallKnownClosure,
    /// A continuation that is not used is not captured.
    SkipCapture,
    /// Forcing what is known to be ready gives its value.
    ForceReady,
    /// Forcing a thunk again gives what it gave before.
    ForceAgain,
    /// A call of a function that never returns loses its continuation.
    NeverReturns,
    /// A call of one that never raises loses its handler.
    NeverRaises,
    /// A constant that is assigned to a top-level variable moves into its static record.
    SettleGlobal,
    /// A load of such a constant gives it.
    LoadSettled,

    /// A function's tail call of itself becomes a jump.
    LoopSelfCall,
    /// A reference that never leaves its function becomes variables.
    PromoteCell,
    /// A jump whose arguments decide its target's test goes on to the outcome.
    ThreadJump,
    /// A jump that passes a comparison to a branch gets its own copy of the branch.
    ThreadTest,
    /// A block takes the fields of a record in place of the record.
    UnboxRecord,
    /// Likewise what a closure holds.
    UnboxClosure,
    /// Likewise the value of a ready thunk.
    UnboxReady,
    /// The test at the top of a loop is repeated at its bottom.
    RotateLoop,
    /// A mask goes because only the bits under it are used.
    UnusedMask,
    /// A computation moves into the branch that needs it.
    Sink,
    /// The step of a counter moves past the counter's other uses.
    StepLast,
    /// Recursion that only wraps its result becomes a loop that fills a hole.
    TailConstruct,

    /// A huge function is cut into pieces.
    Split,
    /// A cell that the top level makes once becomes static.
    StaticCell,
    /// A static cell that is never written is a constant.
    ConstantCell,
    /// A top-level variable that is never read is not assigned.
    DeadGlobal,
    /// A call is replaced by its callee's body.
    Inline,
    /// Likewise in the entry code of a closure or a thunk.
    InlineEntry,
    /// A function loses a parameter that it does not need.
    DeadParameter,
    /// Or one that always gets the same constant.
    ConstantParameter,
    /// A function that always returns to one place becomes blocks there.
    Contify,
    /// A function takes the fields of a tuple in place of the tuple.
    FlattenParameter,
    /// Likewise it returns them.
    FlattenResult,
    /// A function is copied for a static closure that it is given.
    SpecialiseStatic,
    /// Or for the code of a closure, and takes what that holds.
    SpecialiseClosure,
    /// A call that only one function can reach becomes direct.
    SingleTarget,
    /// A small recursive function is inlined into itself.
    Unroll,
    /// A recursive function tests for its base cases before it calls itself.
    TestBaseCase,
}

/// How often each rewrite has fired.
#[derive(Clone, Debug)]
pub struct Counts([u64; Rewrite::ALL.len()]);

impl Default for Counts {
    fn default() -> Counts {
        Counts([0; Rewrite::ALL.len()])
    }
}

impl Counts {
    pub fn of(&self, rewrite: Rewrite) -> u64 {
        self.0[rewrite as usize]
    }

    pub fn add(&mut self, rewrite: Rewrite, times: usize) {
        self.0[rewrite as usize] += times as u64;
    }

    pub fn merge(&mut self, other: &Counts) {
        self.0.iter_mut().zip(&other.0).for_each(|(total, more)| *total += more);
    }
}
