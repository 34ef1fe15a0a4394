//! Gives an alternative without an action its value.
//!
//! The macro sees only how a type is spelled, so Rust's method lookup chooses: it takes the first
//! method whose `impl` fits, and otherwise goes on through `Deref`. That holds for an alias, and
//! for a user's own type called `u8`.

use core::marker::PhantomData;
use core::ops::Deref;
use core::str::{self, FromStr};

/// A type that is read straight from bytes.
pub trait FromText<'input>: Sized {
    /// `None` if `text` spells no such value.
    fn from_text(text: &'input [u8]) -> Option<Self>;

    /// The same, for text that the grammar holds to at least one and at most nine ASCII digits.
    #[inline(always)]
    fn from_few_digits(text: &'input [u8]) -> Option<Self> {
        Self::from_text(text)
    }
}

impl<'input> FromText<'input> for &'input [u8] {
    #[inline(always)]
    fn from_text(text: &'input [u8]) -> Option<Self> {
        Some(text)
    }
}

impl<'input> FromText<'input> for &'input str {
    #[inline(always)]
    fn from_text(text: &'input [u8]) -> Option<Self> {
        str::from_utf8(text).ok()
    }
}

impl FromText<'_> for () {
    #[inline(always)]
    fn from_text(_: &[u8]) -> Option<Self> {
        Some(())
    }
}

/// `FromStr`, with an error that speaks of the grammar.
#[diagnostic::on_unimplemented(
    message = "this alternative needs an action: `{Self}` cannot be read from its text",
    label = "add `=> {{ … }}` after this alternative",
    note = "without one, an alternative passes on its only typed rule if that has the same type, \
            and otherwise reads its text through `FromStr`"
)]
pub trait NeedsAction: Sized {
    /// `None` if `text` spells no such value.
    fn through_str(text: &[u8]) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> NeedsAction for T {
    #[inline]
    fn through_str(text: &[u8]) -> Option<Self> {
        str::from_utf8(text).ok()?.parse().ok()
    }
}

/// Makes a `T` from an alternative's only typed rule, which gives a `Child`.
pub struct Passing<Child, T>(PhantomData<fn(Child) -> T>, Making<T>);

/// Makes a `T` from a number or from text, where `T` has a way of its own.
pub struct Making<T>(MakingAny<T>);

/// Makes a `T` from text, through `FromStr`.
pub struct MakingAny<T>(PhantomData<fn() -> T>);

impl<Child, T> Passing<Child, T> {
    /// Its only value.
    pub const NEW: Self = Self(PhantomData, Making::NEW);
}

impl<T> Passing<T, T> {
    /// The child's value itself.
    #[inline(always)]
    pub fn of_child(&self, child: T, _: &[u8]) -> Option<T> {
        Some(child)
    }
}

impl<T> Making<T> {
    /// Its only value.
    pub const NEW: Self = Self(MakingAny(PhantomData));

    /// The `number`, if it fits. For a number whose text `FromStr` would misread.
    #[inline(always)]
    pub fn only_of_number(&self, number: u32, _: &[u8]) -> Option<T>
    where
        T: TryFrom<u32>,
    {
        number.try_into().ok()
    }
}

impl<T: TryFrom<u32>> Making<T> {
    /// The `number`, if it fits.
    #[inline(always)]
    pub fn of_number(&self, number: u32, _: &[u8]) -> Option<T> {
        number.try_into().ok()
    }
}

impl<'input, T: FromText<'input>> Making<T> {
    /// The value that `text` spells.
    #[inline(always)]
    pub fn of_text(&self, text: &'input [u8]) -> Option<T> {
        T::from_text(text)
    }

    /// The same, where it is one to nine digits.
    #[inline(always)]
    pub fn of_few_digits(&self, text: &'input [u8]) -> Option<T> {
        T::from_few_digits(text)
    }

    /// The same, where the child has another type.
    #[inline(always)]
    pub fn of_child<Child>(&self, _: Child, text: &'input [u8]) -> Option<T> {
        T::from_text(text)
    }
}

impl<T> MakingAny<T> {
    /// The value that `text` spells.
    #[inline(always)]
    pub fn of_text(&self, text: &[u8]) -> Option<T>
    where
        T: NeedsAction,
    {
        T::through_str(text)
    }

    /// The same, where it is one to nine digits.
    #[inline(always)]
    pub fn of_few_digits(&self, text: &[u8]) -> Option<T>
    where
        T: NeedsAction,
    {
        T::through_str(text)
    }

    /// The same, where the child has another type.
    #[inline(always)]
    pub fn of_child<Child>(&self, _: Child, text: &[u8]) -> Option<T>
    where
        T: NeedsAction,
    {
        T::through_str(text)
    }

    /// The same, where `T` is no integer.
    #[inline(always)]
    pub fn of_number(&self, _: u32, text: &[u8]) -> Option<T>
    where
        T: NeedsAction,
    {
        T::through_str(text)
    }
}

/// The types that are text, or nothing, and so have no use for a number.
macro_rules! ignore_numbers {
    ($($text:ty),*) => {$(
        impl<'input> Passing<u32, $text> {
            /// The value that `text` spells.
            #[inline(always)]
            pub fn of_number(&self, _: u32, text: &'input [u8]) -> Option<$text> {
                FromText::from_text(text)
            }

            /// The same.
            #[inline(always)]
            pub fn only_of_number(&self, _: u32, text: &'input [u8]) -> Option<$text> {
                FromText::from_text(text)
            }
        }
    )*};
}

ignore_numbers!(&'input [u8], &'input str, ());

impl<Child, T> Deref for Passing<Child, T> {
    type Target = Making<T>;
    #[inline(always)]
    fn deref(&self) -> &Making<T> {
        &self.1
    }
}

impl<T> Deref for Making<T> {
    type Target = MakingAny<T>;
    #[inline(always)]
    fn deref(&self) -> &MakingAny<T> {
        &self.0
    }
}
