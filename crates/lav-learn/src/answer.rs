//! A value with the trust it deserves.

/// How far an answer can be trusted. Greater is firmer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// There is no value; the evidence says why.
    Undetermined,
    /// The likeliest value, but a rival that the evidence names is not ruled out.
    Tentative,
    /// At the resolution of the findings, no rival explanation fits the data.
    Supported,
}

impl Status {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Undetermined => "undetermined",
            Self::Tentative => "tentative",
            Self::Supported => "supported",
        }
    }
}

/// The answer to one question.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Answer<T> {
    /// `None` exactly if the status is undetermined.
    pub value: Option<T>,
    /// How far the value can be trusted.
    pub status: Status,
    /// What speaks for and against it, and what to try next.
    pub evidence: Vec<String>,
}

impl<T> Answer<T> {
    pub(crate) fn new(value: T, supported: bool, evidence: Vec<String>) -> Self {
        Self {
            value: Some(value),
            status: if supported {
                Status::Supported
            } else {
                Status::Tentative
            },
            evidence,
        }
    }

    pub(crate) fn undetermined(evidence: impl IntoIterator<Item = String>) -> Self {
        Self {
            value: None,
            status: Status::Undetermined,
            evidence: evidence.into_iter().collect(),
        }
    }

    /// Leaves the answer tentative at most.
    pub(crate) fn doubt(&mut self, reason: &str) {
        if self.value.is_some() {
            self.status = Status::Tentative;
            self.evidence.push(reason.into());
        }
    }

    /// Whether no rival explanation fits the data.
    pub fn is_supported(&self) -> bool {
        self.status == Status::Supported
    }
}
