//! The types that a column of text may declare.

/// What a column's text stands for. The text is as Rust and Python parse it: a decimal number,
/// `inf`, `-inf` or `NaN`; `true` or `false`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Scalar {
    // The numbers are those of the format.
    Bool = 1,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

impl Scalar {
    pub(super) fn from_code(code: u64) -> Option<Self> {
        use Scalar::*;
        [Bool, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64]
            .into_iter()
            .find(|&scalar| scalar as u64 == code)
    }
}
