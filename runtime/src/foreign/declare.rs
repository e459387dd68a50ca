//! How foreign functions are declared.

/// Defines foreign functions, and `address`, which finds them by name. Each gets the `Context`, then at most five
/// arguments of type `i64`, `Sequence<T>` or `Object` and at most eight of type `f64` or `f32`. A truth value is an `i64`.
///
/// Only the JIT calls `address`, so the linker drops the functions that an executable does not name.
macro_rules! foreign {
    ($($(#[$attribute:meta])* fn $name:ident($context:pat $(, $($argument:ident)+: $type:ty)* $(,)?) $(-> $result:ty)? $body:block)*) => {
        $(
            $(#[$attribute])*
            #[unsafe(export_name = concat!("tertium_foreign_", stringify!($name)))]
            extern "C" fn $name($context: &mut $crate::context::Context $(, $($argument)+: $type)*) $(-> $result)? $body
        )*

        pub(crate) fn address(name: &str) -> Option<usize> {
            match name {
                $(stringify!($name) => Some($name as *const () as usize),)*
                _ => None,
            }
        }
    };
}
