//! How much memory a dead value can keep, by its type.

use rustc_hash::FxHashSet;
use tertium_core::{Type, TypeKind, Types};

/// Whether the type alone bounds the size of a value.
pub fn is_small(types: &Types, ty: Type) -> bool {
    let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
    while let Some(part) = pending.pop() {
        match types[part] {
            TypeKind::Tuple(_) | TypeKind::Ref(_) => {
                pending.extend(types[part].children().filter(|&it| seen.insert(it)))
            }
            TypeKind::ExnTag => {}
            _ if is_scalar(types, part) => {}
            _ => return false,
        }
    }
    true
}

/// Finds the types of which one dead value can come to hold more than the program ever had alive. That takes a thunk,
/// any number of cells that hold pointers, or something that can hide these.
#[derive(Default)]
pub struct Growth {
    /// Each type that is known not to grow, with whether there may be any number of its values.
    steady: FxHashSet<(Type, bool)>,
}

impl Growth {
    pub fn can_grow(&mut self, types: &Types, ty: Type) -> bool {
        let (mut pending, mut seen) = (vec![(ty, false)], FxHashSet::default());
        while let Some(next @ (ty, many)) = pending.pop() {
            if self.steady.contains(&next) || !seen.insert(next) {
                continue;
            }
            let parts_are_many = match types[ty] {
                TypeKind::Lazy(_) | TypeKind::Function(..) | TypeKind::Cont(_) | TypeKind::Exn | TypeKind::Packet => {
                    return true;
                }
                TypeKind::Ref(held) | TypeKind::Array(held) if many && !is_scalar(types, held) => return true,
                TypeKind::Array(_) | TypeKind::Vector(_) => true,
                TypeKind::Data(..) => many || may_recur(types, ty),
                _ => many,
            };
            let payloads = types.constructors(ty).iter().filter_map(|constructor| constructor.payload);
            pending.extend(types[ty].children().chain(payloads).map(|part| (part, parts_are_many)));
        }
        self.steady.extend(seen);
        false
    }
}

/// Errs towards yes. A way round through a datatype of several constructors is found at that datatype.
fn may_recur(types: &Types, ty: Type) -> bool {
    let [only] = types.constructors(ty) else { return true };
    let (mut pending, mut seen) = (Vec::from_iter(only.payload), FxHashSet::default());
    while let Some(part) = pending.pop() {
        if types.constructors(part).len() == 1 {
            return true;
        }
        pending.extend(types[part].children().filter(|&inner| seen.insert(inner)));
    }
    false
}

fn is_scalar(types: &Types, ty: Type) -> bool {
    match types[ty] {
        TypeKind::Int(_) | TypeKind::Real | TypeKind::Real32 => true,
        TypeKind::Data(..) => types.constructors(ty).iter().all(|constructor| constructor.payload.is_none()),
        _ => ty == Type::UNIT,
    }
}
