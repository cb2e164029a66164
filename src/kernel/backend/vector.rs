//! What the vector back ends are written with.

/// Defines methods whose bodies are intrinsics.
macro_rules! intrinsics {
    () => {};
    (fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block $($rest:tt)*) => {
        #[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $result)? {
            // SAFETY: `self` proves that the processor has these instructions.
            unsafe { $body }
        }
        intrinsics!($($rest)*);
    };
    (unsafe fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block $($rest:tt)*) => {
        #[inline(always)]
        unsafe fn $name(self, $($argument: $type),*) $(-> $result)? {
            // SAFETY: `self` proves the instructions, and the caller vouches for the memory.
            unsafe { $body }
        }
        intrinsics!($($rest)*);
    };
}

/// Defines a processor type, whose `detect` checks exactly the features that its `run` enables, and a
/// type for each kind of its lanes.
macro_rules! processor {
    ($name:ident, $tier:expr, $tuning:expr, $($feature:tt),*) => {
        #[derive(Clone, Copy)]
        pub struct $name(());

        #[derive(Clone, Copy)]
        struct Integer($name);

        #[derive(Clone, Copy)]
        struct Carryless($name);

        #[derive(Clone, Copy)]
        struct Bytes($name);

        impl $name {
            #[inline(always)]
            fn run<R>(self, body: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn enabled<R>(body: impl FnOnce() -> R) -> R {
                    body()
                }
                // SAFETY: `self` proves the features.
                unsafe { enabled(body) }
            }
        }

        impl super::Processor for $name {
            const TIER: super::Backend = $tier;
            const TUNING: crate::tuning::Tuning = $tuning;

            fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            fn integer(self) -> impl crate::kernel::lanes::IntegerLanes {
                Integer(self)
            }

            fn carryless(self) -> impl crate::kernel::lanes::CarrylessLanes {
                Carryless(self)
            }

            fn bytes(self) -> impl crate::kernel::lanes::ByteLanes {
                Bytes(self)
            }
        }
    };
}

pub(super) use {intrinsics, processor};
