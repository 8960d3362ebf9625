//! Round trips, variants and damage, for every format. `LAV_FUZZ_EFFORT=100` tries a hundred times
//! as many files.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lav_core::{Generator, Seed};
use lav_io::{DistanceFormat, Reader};

use crate::writers::{Sample, samples};
use crate::{effort, fixture, gzip, libraries};

/// No file here has more than a few thousand numbers; a sparse matrix may swell to 8 MiB.
const MAX_ALLOCATION: usize = 16 << 20;

thread_local!(static LARGEST: Cell<usize> = const { Cell::new(0) });

/// Records the largest request of each thread.
struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every call goes to the system's allocator unchanged.
#[expect(unsafe_code)]
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.set(LARGEST.get().max(layout.size()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        LARGEST.set(LARGEST.get().max(size));
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn is_right(sample: &Sample, read: &lav_io::Points) -> bool {
    (read.cloud.as_flat(), read.cloud.width()) == (&sample.points, sample.width)
}

#[test]
fn every_format_is_read_back() {
    for sample in (0..20 * effort()).flat_map(samples) {
        for bytes in [sample.bytes.clone(), gzip(&sample.bytes)] {
            let read = Reader::new().points(&bytes);
            assert!(
                read.as_ref().is_ok_and(|read| is_right(&sample, read)),
                "{}: {read:?}",
                sample.format
            );
        }
        let exact = Reader::new().exact(&sample.bytes).unwrap().rows.concat();
        let expected = sample.points.iter().map(|&x| x.try_into().unwrap());
        assert_eq!(
            exact,
            expected.collect::<Vec<lav_poly::Rational>>(),
            "{}",
            sample.format
        );
    }
}

/// As editors, locales and careless programs leave text. Those marked `true` must be read; the
/// others may be refused.
type Variant = (bool, fn(&str) -> Vec<u8>);
const VARIANTS: &[Variant] = &[
    (true, |text| text.replace('\n', "\r\n").into()),
    (true, |text| text.replace('\n', "\r").into()),
    (true, |text| text.replace('\n', "  \n").into()),
    (true, |text| text.trim_end().into()),
    (true, |text| format!("\u{feff}{text}").into()),
    (true, |text| format!("\n\n{text}\n\n").into()),
    (true, |text| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    }),
    (false, |text| text.replace('\n', "\n\n").into()),
    (false, |text| text.replace('\n', "\n  ").into()),
    (false, |text| text.replace(' ', "\t").into()),
    (false, |text| text.replace(' ', "  ").into()),
    (false, |text| text.replace('\t', " ").into()),
    (false, |text| text.replace('.', ",").into()),
    (false, |text| text.replace('-', "−").into()),
    (false, |text| text.to_uppercase().into()),
    (false, |text| text.to_lowercase().into()),
    (false, |text| format!("# a comment\n{text}").into()),
    (false, |text| format!("% a comment\n{text}").into()),
    (false, |text| format!("Exported on 3 May\n{text}").into()),
    (false, |text| format!("{text}Made by us\n").into()),
    (false, |text| format!("```\n{text}```\n").into()),
];

#[test]
fn variants_of_the_text_formats_are_read_or_refused() {
    let mut faults = Vec::new();
    for sample in (0..3 * effort()).flat_map(samples) {
        let Some(text) = str::from_utf8(&sample.bytes)
            .ok()
            .filter(|text| !text.contains('\0'))
        else {
            continue;
        };
        for (number, (is_required, vary)) in VARIANTS.iter().enumerate() {
            match Reader::new().points(&vary(text)) {
                Ok(read) if is_right(&sample, &read) => {}
                Err(_) if !is_required => {}
                read => faults.push(format!(
                    "{}, variant {number}: {:?}",
                    sample.format,
                    read.map(|r| r.notes)
                )),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_format_that_counts_its_points_notices_a_cut() {
    let counts = |sample: &Sample| {
        let uncounted = ["obj", "xyz", "pdb", "json lines", "write.table"];
        !uncounted.contains(&sample.format) && !sample.format.contains("without")
    };
    for sample in samples(0).into_iter().filter(counts) {
        // A cut within the last line of a text may leave a shorter number.
        let last_line = sample
            .bytes
            .trim_ascii_end()
            .iter()
            .rposition(|&byte| byte == b'\n');
        let end = if sample.bytes.is_ascii() {
            last_line.unwrap()
        } else {
            sample.bytes.len()
        };
        // Until its signature is whole, a file is just some words.
        for length in 16..end {
            let read = Reader::new().points(&sample.bytes[..length]);
            assert!(
                read.as_ref().map_or(true, |read| is_right(&sample, read)),
                "{} at {length}: {read:?}",
                sample.format
            );
        }
    }
}

fn damage(file: &[u8], random: &mut Generator) -> Vec<u8> {
    const PIECES: &[&[u8]] = &[
        b"\n",
        b" ",
        b"0",
        b"-",
        b"9999999",
        b"18446744073709551615",
        b"nan",
        b"\xff\xff\xff\x7f",
        b"\0\0\0\0",
        b"\xff\xff\xff\xff",
        "é".as_bytes(),
        b"\"",
        b"[",
        b"\\",
    ];
    let mut file = file.to_vec();
    for _ in 0..=random.below(3) {
        // Headers deserve more of the damage than their length would give them.
        let reach = if random.below(2) == 0 {
            file.len().min(256)
        } else {
            file.len()
        };
        let at = random.below(reach + 1);
        let (piece, end) = (
            PIECES[random.below(PIECES.len())],
            file.len().min(at + 1 + random.below(40)),
        );
        match random.below(7) {
            0 => file.truncate(at),
            1 => drop(file.drain(at..end)),
            2 => drop(file.splice(at..at, file[at..end].to_vec())),
            3 => drop(file.splice(at..at, piece.iter().copied())),
            4 => file[at..]
                .iter_mut()
                .zip(piece)
                .for_each(|(byte, new)| *byte = *new),
            _ => file[at..]
                .iter_mut()
                .take(1)
                .for_each(|byte| *byte = random.bits() as u8),
        }
    }
    file
}

/// Reads damaged copies of a file in every way, and gives the largest allocation.
fn fuzz(name: &str, file: &[u8], reader: &Reader, copies: u64) -> usize {
    LARGEST.set(0);
    for copy in 0..copies {
        let file = damage(file, &mut Seed::new(file.len() as u64).stream(copy));
        let error = match copy % 5 {
            0 => reader.table(&file).err(),
            1 => reader.clone().columns(vec!["1-".into()]).exact(&file).err(),
            2 => reader
                .parse(&file)
                .and_then(|c| c.distances(DistanceFormat::Sparse))
                .err(),
            _ => reader.points(&file).err(),
        };
        assert!(
            error.as_ref().is_none_or(lav_core::Error::is_bad_input),
            "{name}, copy {copy}: {error:?}"
        );
    }
    LARGEST.get()
}

#[test]
fn damage_causes_no_panic_and_no_runaway_allocation() {
    let mut files: Vec<_> = samples(1)
        .into_iter()
        .map(|s| (s.format, s.bytes))
        .collect();
    files.extend(["records.npy", "nested.mat", "sparse4.mat"].map(|name| (name, fixture(name))));
    for (name, file) in files {
        let largest = fuzz(name, &file, &Reader::new(), 1500 * effort());
        assert!(largest <= MAX_ALLOCATION, "{name}: {largest} bytes");
    }
}

#[test]
#[ignore = "runs Python and the libraries of the formats"]
fn damage_to_what_the_libraries_write_is_bad_input() {
    let folder = tempfile::tempdir().unwrap();
    for line in libraries::write(folder.path(), 9).lines() {
        let (name, rest) = line.split_once('\t').unwrap();
        let dataset = rest.split('\t').next().filter(|name| !name.is_empty());
        let file = std::fs::read(folder.path().join(name)).unwrap();
        let largest = fuzz(
            name,
            &file,
            &Reader::new().dataset(dataset.map(String::from)),
            20 * effort(),
        );
        assert!(
            largest <= 4 * lav_io::limits::MAX_BYTES,
            "{name}: {largest} bytes"
        );
    }
}
