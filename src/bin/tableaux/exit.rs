//! How the command ends.

/// The exit codes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    BadInput = 2,
    Unknown = 3,
    CheckFailed = 4,
}

/// An early end, with its message for standard error.
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn bad_input(message: impl Into<String>) -> Self {
        Self {
            exit: Exit::BadInput,
            message: message.into(),
        }
    }

    pub(crate) fn check_failed(message: impl Into<String>) -> Self {
        Self {
            exit: Exit::CheckFailed,
            message: message.into(),
        }
    }
}
