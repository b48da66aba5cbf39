//! C source. In the templates, `@` stands for the prefix of private names.

mod find;
mod function;
mod tables;

pub(super) use function::function;
