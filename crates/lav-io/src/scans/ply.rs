//! The Polygon File Format, as text or as binary in either byte order.
//!
//! The header lists elements, each with a count and with properties that are numbers or lists.
//! The records of each element follow in turn. Binary records are read a block at a time, so that
//! the file is never held beside its points.

use std::io::Read;

use lav_core::{Error, Result, ensure};

use super::vertices::{Field, Vertices};
use crate::grid::element::{Class, Element};
use crate::grid::lines::{self, Line, cut_short};
use crate::grid::{Frame, quote};
use crate::request::Request;

/// The header ends within this many bytes, and records are read in blocks of about as many.
const BLOCK: usize = 1 << 20;

const END: &str = "end_header";

struct Group {
    name: String,
    count: usize,
    /// For a list, how its length is stored.
    properties: Vec<(Field, Option<Element>)>,
}

impl Group {
    /// The bytes of a record whose lists are empty.
    fn least_size(&self) -> usize {
        let size =
            |(field, length): &(Field, Option<Element>)| length.unwrap_or(field.element).size;
        self.properties.iter().map(size).sum()
    }

    fn has_lists(&self) -> bool {
        self.properties.iter().any(|(_, length)| length.is_some())
    }

    fn fields(&self) -> Vec<Field> {
        let numbers = self
            .properties
            .iter()
            .filter(|(_, length)| length.is_none());
        numbers.map(|(field, _)| field.clone()).collect()
    }

    fn cut_short(&self) -> Error {
        cut_short(self.count, &format!("{} records", quote(&self.name)))
    }
}

pub(crate) fn is_binary(head: &[u8]) -> bool {
    let is_format = |line: &[u8]| line.starts_with(b"format binary");
    head.starts_with(b"ply") && head.split(|&byte| byte == b'\n').any(is_format)
}

pub(crate) fn is_text(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    lines
        .next()
        .is_some_and(|line| line.eq_ignore_ascii_case("ply"))
        && lines
            .take(100)
            .any(|line| line.to_ascii_lowercase().starts_with("format"))
}

pub(crate) fn read_text(text: &str, request: &Request) -> Result<Frame<'static>> {
    let (head, length) = super::header(text.as_bytes(), END).ok_or_else(endless)?;
    let (groups, vertex) = groups(&head)?;
    let body = lines::all(text).skip(head.lines().count());
    let mut lines = body.filter(|line| !line.text.trim().is_empty());
    let (group, fields) = (&groups[vertex], groups[vertex].fields());
    // A number takes a digit and a blank.
    if group.count.saturating_mul(2 * fields.len()) > text.len() - length + 1 {
        return Err(group.cut_short());
    }
    let (mut vertices, mut record) = (Vertices::new(&fields, group.count, request)?, Vec::new());
    for (i, group) in groups
        .iter()
        .enumerate()
        .filter(|(_, g)| !g.properties.is_empty())
    {
        for _ in 0..group.count {
            let line = lines.next().ok_or_else(|| group.cut_short())?;
            if i == vertex {
                text_record(line, group, &mut record)?;
                vertices.push(&record);
            }
        }
    }
    match lines.next() {
        Some(line) => Err(line.fault("there are more records than the header counts")),
        None => Ok(vertices.finish(true, skipped(&groups, vertex))),
    }
}

fn text_record(line: Line<'_>, group: &Group, record: &mut Vec<f64>) -> Result<()> {
    let odd = || {
        line.is_not(&format!(
            "a vertex with {} properties",
            group.properties.len()
        ))
    };
    let mut words = line.words();
    record.clear();
    for (_, length) in &group.properties {
        let word = words.next().ok_or_else(odd)?;
        match length.map(|_| word.parse::<usize>()) {
            None => record.push(line.float(word)?),
            Some(Ok(n)) if words.by_ref().take(n).count() == n => {}
            Some(_) => return Err(odd()),
        }
    }
    words.next().map_or(Ok(()), |_| Err(odd()))
}

/// `file` holds `size` bytes.
pub(crate) fn read_binary(
    file: &mut dyn Read,
    size: u64,
    request: &Request,
) -> Result<Frame<'static>> {
    let mut start = Vec::new();
    (file.take(BLOCK as u64).read_to_end(&mut start)).map_err(crate::data::unreadable)?;
    let (head, length) = super::header(&start, END).ok_or_else(endless)?;
    let (groups, vertex) = groups(&head)?;
    let mut left = size.saturating_sub(length as u64);
    for group in &groups {
        let least = (group.count as u64).saturating_mul(group.least_size() as u64);
        left = left.checked_sub(least).ok_or_else(|| group.cut_short())?;
    }
    // A last line end is harmless. More means that a count or a type is wrong.
    ensure!(
        left <= 2
            || groups
                .iter()
                .any(|group| group.count > 0 && group.has_lists()),
        "the file holds {left} bytes more than its header describes"
    );
    let (mut body, fields) = (start[length..].chain(file), groups[vertex].fields());
    let mut vertices = Vertices::new(&fields, groups[vertex].count, request)?;
    for (i, group) in groups[..=vertex].iter().enumerate() {
        let mut keep = |records: &[u8]| {
            if i == vertex {
                vertices.push_packed(records);
            }
        };
        binary_records(&mut body, group, &mut keep).ok_or_else(|| group.cut_short())?;
    }
    Ok(vertices.finish(false, skipped(&groups, vertex)))
}

/// Hands all the records of a group to `keep`, without their lists.
fn binary_records(body: &mut dyn Read, group: &Group, keep: &mut dyn FnMut(&[u8])) -> Option<()> {
    let (mut block, mut left) = (Vec::new(), group.count);
    while left > 0 && !group.properties.is_empty() {
        let count = left.min(BLOCK.div_ceil(group.least_size()));
        left -= count;
        if !group.has_lists() {
            block.resize(count * group.least_size(), 0);
            body.read_exact(&mut block).ok()?;
            keep(&block);
            continue;
        }
        block.clear();
        for (field, length) in (0..count).flat_map(|_| &group.properties) {
            let number = &mut [0; 8][..length.unwrap_or(field.element).size];
            body.read_exact(number).ok()?;
            let Some(length) = length else {
                block.extend_from_slice(number);
                continue;
            };
            let bytes = u64::try_from(length.integer(number) * field.element.size as i128).ok()?;
            let passed = std::io::copy(&mut body.take(bytes), &mut std::io::sink()).ok()?;
            (passed == bytes).then_some(())?;
        }
        keep(&block);
    }
    Some(())
}

fn endless() -> Error {
    Error::Invalid("the PLY header is cut short: it has no `end_header`".into())
}

/// The elements, and which of them is the vertices.
fn groups(header: &str) -> Result<(Vec<Group>, usize)> {
    let (mut groups, mut big_endian) = (Vec::<Group>::new(), false);
    for line in lines::all(header) {
        let odd = || line.is_not("part of a PLY header");
        let (length, kind, name) = match line.words().collect::<Vec<_>>()[..] {
            [] | ["ply" | "comment" | "obj_info" | END, ..] => continue,
            ["format", "ascii" | "binary_little_endian", _] => continue,
            ["format", "binary_big_endian", _] => {
                big_endian = true;
                continue;
            }
            ["element", name, count] => {
                let (name, count) = (name.into(), count.parse().map_err(|_| odd())?);
                groups.push(Group {
                    name,
                    count,
                    properties: Vec::new(),
                });
                continue;
            }
            ["property", "list", length, kind, name] => (Some(length), kind, name),
            ["property", kind, name] => (None, kind, name),
            _ => return Err(odd()),
        };
        let typed = |kind| element(kind, big_endian).ok_or_else(odd);
        let field = Field {
            name: name.into(),
            element: typed(kind)?,
        };
        let property = (field, length.map(typed).transpose()?);
        groups.last_mut().ok_or_else(odd)?.properties.push(property);
    }
    match groups.iter().position(|group| group.name == "vertex") {
        Some(vertex) => Ok((groups, vertex)),
        None => Err(Error::Invalid(
            "there are no points: the PLY file has no `vertex`".into(),
        )),
    }
}

fn element(kind: &str, big_endian: bool) -> Option<Element> {
    let (class, size) = match kind {
        "char" | "int8" => (Class::Signed, 1),
        "uchar" | "uint8" => (Class::Unsigned, 1),
        "short" | "int16" => (Class::Signed, 2),
        "ushort" | "uint16" => (Class::Unsigned, 2),
        "int" | "int32" => (Class::Signed, 4),
        "uint" | "uint32" => (Class::Unsigned, 4),
        "int64" => (Class::Signed, 8),
        "uint64" => (Class::Unsigned, 8),
        "float" | "float32" => (Class::Float, 4),
        "double" | "float64" => (Class::Float, 8),
        _ => return None,
    };
    Some(Element {
        class,
        size,
        big_endian,
    })
}

fn skipped(groups: &[Group], vertex: usize) -> Vec<String> {
    let others = groups
        .iter()
        .enumerate()
        .filter(|&(i, g)| i != vertex && g.count > 0);
    let lists = groups[vertex]
        .properties
        .iter()
        .filter(|(_, length)| length.is_some());
    (lists.map(|(field, _)| format!("the list {}", quote(&field.name))))
        .chain(others.map(|(_, group)| format!("{} of {}", group.count, quote(&group.name))))
        .collect()
}
