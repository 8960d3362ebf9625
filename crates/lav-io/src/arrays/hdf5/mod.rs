//! HDF5, and the formats built on it: MATLAB's `-v7.3`, Julia's JLD2, and netCDF 4.
//!
//! MATLAB and Julia store arrays by columns, which HDF5 shows as the reversed shape.

mod julia;
mod walk;

use hdf5_pure::{Dataset, Datatype, DatatypeByteOrder, File, ReadSeekSource};
use lav_core::{Error, Result, ensure};

use super::stack::{Custom, Stored};
use crate::data::Data;
use crate::grid::array::{Array, Member, require_size};
use crate::grid::dense::{Dense, Storage};
use crate::grid::element::{Class, Element};
use crate::grid::sparse::Sparse;
use crate::grid::{Cells, Frame, list, quote};
use crate::limits::{self, MAX_BYTES};
use crate::request::Request;
use walk::{Item, Walk};

fn damaged(error: impl std::fmt::Display) -> Error {
    if error.to_string().ends_with("layout version: 5") {
        let advice = "the compressed layout of HDF5 2.0 is not read; write the file without libver=\"latest\"";
        return Error::Invalid(advice.into());
    }
    Error::Invalid(format!(
        "the HDF5 file is damaged, cut short or of a kind not read: {error}"
    ))
}

/// `head` is the start of the file.
pub(crate) fn read(data: Data<'_>, head: &[u8], request: &Request) -> Result<Cells<'static>> {
    let custom = match head {
        _ if head.starts_with(b"MATLAB") => Custom::Matlab,
        _ if head.starts_with(b"HDF5-based Julia") || head.starts_with(b"Julia") => Custom::Julia,
        _ => Custom::NumPy,
    };
    let mut bytes = julia::Shared::default();
    let file = match data {
        Data::File(file, _) if custom != Custom::Julia => {
            File::from_source(ReadSeekSource::new(file).map_err(damaged)?)
        }
        data => {
            bytes = data.into_vec()?.into();
            File::from_source(julia::Rerooted::plain(bytes.clone()))
        }
    };
    let walk = Walk::of(&file.map_err(damaged)?, bytes, custom)?;
    ensure!(
        !walk.is_pandas || request.dataset.is_some(),
        "this is a pandas HDFStore, which spreads a table over several arrays; save it with to_parquet"
    );
    super::pick(
        &walk.entries,
        request,
        &mut |place| match &walk.items[place] {
            Item::Array(dataset) => {
                array(dataset, &walk.entries[place].shape, custom, request).map(Cells::Frame)
            }
            Item::Sparse(group) => {
                let part = |name| floats(&group.dataset(name).map_err(damaged)?);
                let height = walk.entries[place].shape[0];
                Sparse::of_columns(height, &part("jc")?, &part("ir")?, &part("data")?)
                    .map(Cells::Sparse)
            }
        },
    )
}

/// The bytes of a data set, whose stated size is checked first.
fn raw(dataset: &Dataset) -> Result<Vec<u8>> {
    let shape = dataset.shape().map_err(damaged)?;
    let size = dataset.element_size().map_err(damaged)?;
    let chunk = dataset.chunk_shape().map_err(damaged)?.unwrap_or_default();
    let [bytes, chunk] =
        [shape, chunk].map(|shape| shape.into_iter().fold(size, u64::saturating_mul));
    if bytes.max(chunk) > MAX_BYTES as u64 {
        return Err(limits::too_many_bytes());
    }
    limits::require((bytes + chunk) as usize)?;
    dataset.read_raw().map_err(damaged)
}

fn floats(dataset: &Dataset) -> Result<Vec<f64>> {
    let element = element(&dataset.datatype().map_err(damaged)?)
        .ok_or_else(|| Error::Invalid("it is complex; points must be real".into()))?;
    Ok(raw(dataset)?
        .chunks_exact(element.size)
        .map(|bytes| element.float(bytes))
        .collect())
}

fn array(
    dataset: &Dataset,
    shape: &[usize],
    custom: Custom,
    request: &Request,
) -> Result<Frame<'static>> {
    require_size(shape, 0, 0)?;
    let datatype = dataset.datatype().map_err(damaged)?;
    let Some(element) = element(&datatype) else {
        return records(dataset, &datatype, shape[0]);
    };
    let stored = Stored {
        bytes: raw(dataset)?.into(),
        start: 0,
        element,
        shape: shape.into(),
        column_major: custom != Custom::NumPy,
        custom,
    };
    unpack(stored.into_frame(request)?, dataset)
}

/// A column for each member of a compound type.
fn records(dataset: &Dataset, datatype: &Datatype, height: usize) -> Result<Frame<'static>> {
    let Datatype::Compound {
        size,
        members: fields,
        ..
    } = datatype
    else {
        return Err(damaged("an unknown type"));
    };
    let names: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
    ensure!(
        !matches!(names[..], ["r", "i"] | ["re", "im"] | ["real", "imag"]),
        "it is complex; points must be real"
    );
    ensure!(
        dataset.shape().map_err(damaged)?.len() == 1,
        "an array of records must have one axis"
    );
    let (bytes, mut members, mut skipped) = (raw(dataset)?, Vec::new(), Vec::new());
    for field in fields {
        let (base, count) = match &field.datatype {
            Datatype::Array {
                base_type,
                dimensions,
                ..
            } => (
                &**base_type,
                dimensions.iter().fold(1_u32, |n, &d| n.saturating_mul(d)),
            ),
            other => (other, 1),
        };
        let Some(element) = element(base).filter(|_| count <= *size) else {
            skipped.push(quote(&field.name));
            continue;
        };
        members.extend((0..count as usize).map(|k| Member {
            name: if count == 1 {
                field.name.clone()
            } else {
                format!("{}_{}", field.name, k + 1)
            },
            offset: (field.byte_offset as usize).saturating_add(k * element.size),
            element,
        }));
    }
    let mut frame = Array::of_records(bytes.into(), 0, members, *size as usize, height)?;
    if !skipped.is_empty() {
        let names = list(skipped.into_iter());
        frame.notes.push(format!(
            "these fields hold no numbers and are skipped: {names}"
        ));
    }
    Ok(frame)
}

/// Applies netCDF's conventions: a value is `scale_factor` × stored + `add_offset`, and a stored
/// `_FillValue` is a gap.
fn unpack(frame: Frame<'static>, dataset: &Dataset) -> Result<Frame<'static>> {
    let attributes = dataset.attrs().unwrap_or_default();
    let number = |name| {
        let value = attributes.get(name)?;
        let first = || value.to_f64s()?.first().copied();
        let whole = || Some(*value.to_i64s()?.first()? as f64);
        first().or_else(whole).filter(|x: &f64| !x.is_nan())
    };
    let found = ["scale_factor", "add_offset", "_FillValue"].map(number);
    let [scale, offset, fill] = found;
    if found == [None; 3] {
        return Ok(frame);
    }
    let (grid, mut values) = (&frame.grid, Vec::new());
    limits::reserve_cells(&mut values, grid.height() * grid.width())?;
    for row in 0..grid.height() {
        values.extend(
            (0..grid.width()).map(|column| match grid.float(row, column) {
                x if Some(x) == fill => f64::NAN,
                x => x * scale.unwrap_or(1.0) + offset.unwrap_or(0.0),
            }),
        );
    }
    let grid = Box::new(Dense::new(
        values,
        vec![Storage::Double; grid.width()],
        "row",
    ));
    let mut frame = Frame { grid, ..frame };
    let note = "the attributes `scale_factor`, `add_offset` and `_FillValue` are applied";
    frame.notes.push(note.into());
    Ok(frame)
}

/// How a type is stored, if it is an ordinary number or a text of fixed length.
fn element(datatype: &Datatype) -> Option<Element> {
    let (class, size, order) = match datatype {
        Datatype::FixedPoint {
            size: size @ (1 | 2 | 4 | 8),
            byte_order,
            layout,
            ..
        } if u32::from(layout.bit_precision) == 8 * size => (
            if layout.signed {
                Class::Signed
            } else {
                Class::Unsigned
            },
            size,
            byte_order,
        ),
        Datatype::FloatingPoint {
            size,
            byte_order,
            layout,
            ..
        } if matches!(
            (size, layout.mantissa_size),
            (2, 10) | (4, 23) | (8, 52) | (12 | 16, 64)
        ) =>
        {
            (Class::Float, size, byte_order)
        }
        Datatype::String {
            size: size @ 1.., ..
        } => (Class::Bytes, size, &DatatypeByteOrder::LittleEndian),
        Datatype::Enumeration { base_type, .. } => return element(base_type),
        _ => return None,
    };
    let big_endian = match order {
        DatatypeByteOrder::LittleEndian => false,
        DatatypeByteOrder::BigEndian => true,
        _ => return None,
    };
    Some(Element {
        class,
        size: *size as usize,
        big_endian,
    })
}
