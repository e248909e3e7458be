//! What can be done with formulae, with a file or folder for each operation.

pub(crate) mod auxiliary;
pub(crate) mod closure;
pub(crate) mod diff;
pub(crate) mod entails;
pub(crate) mod equiv;
pub(crate) mod families;
pub(crate) mod forget;
pub(crate) mod info;
pub(crate) mod minimize;
pub(crate) mod naming;
pub(crate) mod newvar;
pub(crate) mod plan;
