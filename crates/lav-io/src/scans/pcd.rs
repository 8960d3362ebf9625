//! The Point Cloud Library's format.
//!
//! A header of keywords gives the fields, with the size, type and count of each. `DATA` says what
//! follows: lines of text; packed records; or, compressed with LZF, one field after another.

use lav_core::{Error, Result, ensure};

use super::vertices::{Field, Vertices};
use crate::grid::Frame;
use crate::grid::element::{Class, Element};
use crate::grid::lines::{self, cut_short};
use crate::limits;
use crate::request::Request;

/// The longest descriptors of the library have about 2,000 numbers.
const MAX_FIELDS: usize = 1 << 16;

/// Three bytes of LZF stand for at most 264.
const LZF_RATIO: usize = 88;

pub(crate) fn is_binary(head: &[u8]) -> bool {
    let is_pcd =
        |(head, _): (std::borrow::Cow<'_, str>, _)| is_text(&head) && head.contains("DATA binary");
    super::header(head, "DATA").is_some_and(is_pcd)
}

pub(crate) fn is_text(text: &str) -> bool {
    let keys = || {
        lines::filled(text, '#')
            .take(4)
            .filter_map(|line| line.words().next())
    };
    let has = |key| keys().any(|found| found.eq_ignore_ascii_case(key));
    text.starts_with("# .PCD") || has("FIELDS") && has("SIZE")
}

/// `bytes` are a whole file, or its decoded text.
pub(crate) fn read(bytes: &[u8], request: &Request) -> Result<Frame<'static>> {
    let (head, length) = super::header(bytes, "DATA")
        .ok_or_else(|| Error::Invalid("the PCD header is cut short: it has no `DATA`".into()))?;
    let values = |key: &str| -> Vec<&str> {
        let line = lines::filled(&head, '#').find(|line| line.words().next() == Some(key));
        line.map_or(Vec::new(), |line| line.words().skip(1).collect())
    };
    let number = |key| {
        values(key)
            .first()
            .and_then(|word| word.parse::<usize>().ok())
    };
    let area = number("WIDTH").map(|width| width.saturating_mul(number("HEIGHT").unwrap_or(1)));
    let count = (number("POINTS")
        .or(area)
        .filter(|&count| area.is_none_or(|a| a == count)))
    .ok_or_else(|| Error::Invalid("in the PCD header, POINTS is not WIDTH × HEIGHT".into()))?;
    let (fields, runs) = fields(&values).ok_or_else(|| {
        Error::Invalid("in the PCD header, FIELDS, SIZE, TYPE and COUNT do not fit together".into())
    })?;
    let (body, data) = (&bytes[length..], values("DATA").concat());
    let size = count.saturating_mul(fields.iter().map(|field| field.element.size).sum());
    let fits = match &*data {
        "ascii" => count.saturating_mul(2 * fields.len()) <= body.len() + 1,
        "binary" => size <= body.len(),
        "binary_compressed" => size <= body.len().saturating_mul(LZF_RATIO),
        _ => {
            return Err(Error::Invalid(
                "the PCD header has an unknown kind of DATA".into(),
            ));
        }
    };
    if !fits {
        return Err(cut_short(count, "points"));
    }
    let mut vertices = Vertices::new(&fields, count, request)?;
    match &*data {
        "binary" => vertices.push_packed(&body[..size]),
        "binary_compressed" => {
            let (columns, offsets) = (decompress(body, size)?, vertices.offsets());
            for i in 0..count {
                for &j in &vertices.kept {
                    // The numbers of a field with a count stay together, point by point.
                    let (start, end) = (offsets[runs[j].start], offsets[runs[j].end]);
                    let at = count * start + i * (end - start) + offsets[j] - start;
                    vertices
                        .values
                        .push(fields[j].element.float(&columns[at..]));
                }
            }
        }
        _ => {
            let text = String::from_utf8_lossy(bytes);
            let mut lines = lines::filled(&text, '#').skip(lines::filled(&head, '#').count());
            for _ in 0..count {
                let line = lines.next().ok_or_else(|| cut_short(count, "points"))?;
                let record: Vec<_> = line.words().map(|w| line.float(w)).collect::<Result<_>>()?;
                if record.len() != fields.len() {
                    return Err(line.is_not(&format!("a point with {} numbers", fields.len())));
                }
                vertices.push(&record);
            }
            if let Some(line) = lines.next() {
                return Err(line.fault("there are more points than the header counts"));
            }
        }
    }
    Ok(vertices.finish(data == "ascii", Vec::new()))
}

type Run = std::ops::Range<usize>;

/// A field for each number, and for each the run of those that share its name.
fn fields<'a>(values: &dyn Fn(&str) -> Vec<&'a str>) -> Option<(Vec<Field>, Vec<Run>)> {
    let [names, sizes, types, counts] = ["FIELDS", "SIZE", "TYPE", "COUNT"].map(values);
    let n = names.len();
    if sizes.len() != n || types.len() != n || !counts.is_empty() && counts.len() != n {
        return None;
    }
    let (mut fields, mut runs) = (Vec::new(), Vec::new());
    for (j, name) in names.into_iter().enumerate() {
        let size = sizes[j].parse().ok()?;
        let class = match (types[j], size) {
            ("F", 4 | 8) => Class::Float,
            ("I", 1 | 2 | 4 | 8) => Class::Signed,
            ("U", 1 | 2 | 4 | 8) => Class::Unsigned,
            _ => return None,
        };
        let count: usize = counts.get(j).map_or(Some(1), |count| count.parse().ok())?;
        let run = fields.len()
            ..count
                .checked_add(fields.len())
                .filter(|&end| end <= MAX_FIELDS)?;
        for k in 1..=count {
            let name = if count == 1 {
                name.into()
            } else {
                format!("{name:.64}_{k}")
            };
            let element = Element {
                class,
                size,
                big_endian: false,
            };
            fields.push(Field { name, element });
            runs.push(run.clone());
        }
    }
    Some((fields, runs))
}

/// The `size` bytes of LZF data, which follow their packed and unpacked sizes.
fn decompress(body: &[u8], size: usize) -> Result<Vec<u8>> {
    if size > limits::MAX_BYTES {
        return Err(limits::too_many_bytes());
    }
    let mut out = Vec::new();
    limits::reserve(&mut out, size)?;
    let mut unpack = || {
        let (packed, rest) = body.split_first_chunk()?;
        let mut rest = rest.get(4..)?.get(..u32::from_le_bytes(*packed) as usize)?;
        let next = |rest: &mut &[u8]| rest.split_off_first().map(|&byte| usize::from(byte));
        // A control byte below 32 counts literal bytes. Otherwise its top three bits are a length
        // and the others begin a distance back into the output.
        while let Some(control) = next(&mut rest) {
            if control < 32 {
                out.extend_from_slice(rest.split_off(..control + 1)?);
            } else {
                let length = 2
                    + (control >> 5)
                    + if control >> 5 == 7 {
                        next(&mut rest)?
                    } else {
                        0
                    };
                let from = out
                    .len()
                    .checked_sub(((control & 31) << 8) + next(&mut rest)? + 1)?;
                (from..from + length).for_each(|at| out.push(out[at]));
            }
            (out.len() <= size).then_some(())?;
        }
        Some(out.len())
    };
    ensure!(
        unpack() == Some(size),
        "the compressed points are damaged or cut short"
    );
    Ok(out)
}
