//! From the stored values of one column to floats, as its logical type says.

use std::collections::HashMap;

use lav_core::{Result, ensure};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::schema::types::ColumnDescriptor;

use super::damaged;
use crate::grid::dense::Storage;
use crate::grid::element::{Class, Element};

/// Values decoded at a time: few enough to stay in the cache.
const BATCH: usize = 1 << 13;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Double,
    Single,
    Half,
    Signed,
    Unsigned,
    /// An integer with so many digits after the point.
    Decimal(i32),
    /// A date or a time of day in ticks, at so many to the second.
    Time(f64),
    Labels,
}

/// Where a column's values go: `span` cells side by side in each of `rows` rows of `width`.
pub(super) struct Target<'a> {
    pub(super) cells: &'a mut [f64],
    pub(super) rows: usize,
    pub(super) width: usize,
    pub(super) span: usize,
}

pub(super) struct Decoder {
    meaning: Meaning,
    /// The definition level of a value that is there.
    present: i16,
    is_list: bool,
    labels: HashMap<Vec<u8>, usize>,
}

impl Decoder {
    pub(super) fn new(column: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        let rate = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1e3,
            TimeUnit::MICROS => 1e6,
            TimeUnit::NANOS => 1e9,
        };
        let meaning = match (
            column.logical_type_ref(),
            column.converted_type(),
            column.physical_type(),
        ) {
            (Some(LogicalType::Float16), ..) => Meaning::Half,
            (Some(LogicalType::Timestamp(time)), ..) => Meaning::Time(rate(&time.unit)),
            (Some(LogicalType::Time(time)), ..) => Meaning::Time(rate(&time.unit)),
            (_, Old::TIMESTAMP_MILLIS | Old::TIME_MILLIS, _) | (.., Type::INT96) => {
                Meaning::Time(1e3)
            }
            (_, Old::TIMESTAMP_MICROS | Old::TIME_MICROS, _) => Meaning::Time(1e6),
            (_, Old::DATE, _) => Meaning::Time(1.0 / 86_400.0),
            (_, Old::DECIMAL, _) => Meaning::Decimal(column.type_scale()),
            (_, Old::UINT_8 | Old::UINT_16 | Old::UINT_32 | Old::UINT_64, _) => Meaning::Unsigned,
            (.., Type::INT32 | Type::INT64) => Meaning::Signed,
            (.., Type::DOUBLE) => Meaning::Double,
            (.., Type::FLOAT) => Meaning::Single,
            _ => Meaning::Labels,
        };
        let (present, is_list) = (column.max_def_level(), column.max_rep_level() > 0);
        Self {
            meaning,
            present,
            is_list,
            labels: HashMap::new(),
        }
    }

    pub(super) fn is_time(&self) -> bool {
        matches!(self.meaning, Meaning::Time(_))
    }

    pub(super) fn into_storage(self) -> Storage {
        match self.meaning {
            Meaning::Single | Meaning::Half => Storage::Single,
            Meaning::Signed | Meaning::Unsigned | Meaning::Decimal(0) => Storage::Integer,
            Meaning::Labels => {
                let mut labels = vec![String::new(); self.labels.len()];
                for (text, place) in self.labels {
                    labels[place] = String::from_utf8_lossy(&text).into();
                }
                Storage::Labels(labels)
            }
            _ => Storage::Double,
        }
    }

    pub(super) fn read(&mut self, column: ColumnReader, target: Target<'_>) -> Result<()> {
        let is_unsigned = self.meaning == Meaning::Unsigned;
        let mut source = match column {
            ColumnReader::DoubleColumnReader(c) => batches(c, |_, &x| x),
            ColumnReader::FloatColumnReader(c) => batches(c, |_, &x| x.into()),
            ColumnReader::Int32ColumnReader(c) if is_unsigned => {
                batches(c, |_, &n| (n as u32).into())
            }
            ColumnReader::Int64ColumnReader(c) if is_unsigned => {
                batches(c, |_, &n| n as u64 as f64)
            }
            ColumnReader::Int32ColumnReader(c) => batches(c, |this, &n| this.integer(n.into())),
            ColumnReader::Int64ColumnReader(c) => batches(c, |this, &n| this.integer(n.into())),
            ColumnReader::Int96ColumnReader(c) => {
                batches(c, |this, t| this.integer(t.to_millis().into()))
            }
            ColumnReader::BoolColumnReader(c) => {
                batches(c, |this, b| this.bytes(b.to_string().as_bytes()))
            }
            ColumnReader::ByteArrayColumnReader(c) => batches(c, |this, b| this.bytes(b.data())),
            ColumnReader::FixedLenByteArrayColumnReader(c) => {
                batches(c, |this, b| this.bytes(b.data()))
            }
        };
        let Target {
            cells,
            rows,
            width,
            span,
        } = target;
        let (mut batch, mut row, mut place) = (Batch::default(), 0, 0);
        while row < rows {
            let levels = source(self, BATCH.div_ceil(span).min(rows - row), &mut batch)?;
            if levels == 0 {
                return Err(damaged("values are missing"));
            }
            let mut values = batch.values.iter();
            for k in 0..levels {
                // A repetition level of 0 begins a row.
                ensure!(
                    row < rows && (!self.is_list || (batch.repetitions[k] == 0) == (place == 0)),
                    "its lists are of unequal lengths"
                );
                if self.present == 0 || batch.definitions[k] == self.present {
                    cells[row * width + place] =
                        *values.next().ok_or_else(|| damaged("a value is missing"))?;
                }
                (row, place) = if place + 1 == span {
                    (row + 1, 0)
                } else {
                    (row, place + 1)
                };
            }
        }
        Ok(())
    }

    fn integer(&self, n: i128) -> f64 {
        match self.meaning {
            // Parsing rounds once, as it would from a text file.
            Meaning::Decimal(scale) => format!("{n}e-{scale}").parse().unwrap_or(f64::NAN),
            Meaning::Time(rate) => n as f64 / rate,
            _ => n as f64,
        }
    }

    fn bytes(&mut self, bytes: &[u8]) -> f64 {
        let element = |class, big_endian| Element {
            class,
            size: bytes.len(),
            big_endian,
        };
        match (self.meaning, bytes.len()) {
            (Meaning::Half, 2) => element(Class::Float, false).float(bytes),
            (Meaning::Decimal(_), 1..=16) => {
                self.integer(element(Class::Signed, true).integer(bytes))
            }
            (Meaning::Labels, _) => {
                let new = self.labels.len();
                let known = self.labels.get(bytes).copied();
                known.unwrap_or_else(|| *self.labels.entry(bytes.into()).or_insert(new)) as f64
            }
            _ => f64::NAN,
        }
    }
}

#[derive(Default)]
struct Batch {
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
    values: Vec<f64>,
}

/// Fills a batch with up to so many rows, and gives the number of its levels.
type Batches = Box<dyn FnMut(&mut Decoder, usize, &mut Batch) -> Result<usize>>;

fn batches<T: DataType>(
    mut column: ColumnReaderImpl<T>,
    float: fn(&mut Decoder, &T::T) -> f64,
) -> Batches {
    let mut stored = Vec::new();
    Box::new(move |decoder, rows, batch| {
        let Batch {
            definitions,
            repetitions,
            values,
        } = batch;
        definitions.clear();
        repetitions.clear();
        values.clear();
        stored.clear();
        let read = column.read_records(rows, Some(definitions), Some(repetitions), &mut stored);
        values.extend(stored.iter().map(|value| float(decoder, value)));
        Ok(read.map_err(damaged)?.2)
    })
}
