//! Tables that are not delimited text.

#[cfg(feature = "json")]
pub(crate) mod json;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
pub(crate) mod sheet;

/// Whether a text is a JSON object or a list of them. A list of lists is a pasted matrix.
pub(crate) fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let object = text
        .strip_prefix('[')
        .unwrap_or(text)
        .trim_start()
        .strip_prefix('{');
    let after_key = || Some(object?.trim_start().strip_prefix('"')?.split_once("\":")?.0);
    let spaced = || {
        Some(
            object?
                .trim_start()
                .strip_prefix('"')?
                .split_once('"')?
                .1
                .trim_start(),
        )
    };
    after_key().is_some() || spaced().is_some_and(|rest| rest.starts_with(':'))
}
