//! Seeded files in each format whose reader is our own, written from its specification.

use lav_core::{Generator, Seed};

/// A file, and the points that it holds.
pub(crate) struct Sample {
    pub(crate) format: &'static str,
    pub(crate) bytes: Vec<u8>,
    pub(crate) points: Vec<f64>,
    pub(crate) width: usize,
}

/// Eighths are exact in single precision and in three decimals.
struct Points(Vec<[f64; 3]>);

impl Points {
    fn lines(&self, line: impl Fn(usize, [f64; 3]) -> String) -> String {
        (self.0.iter().enumerate())
            .map(|(i, &point)| line(i, point) + "\n")
            .collect()
    }

    fn bytes(&self, record: impl Fn([f64; 3]) -> Vec<u8>) -> Vec<u8> {
        self.0.iter().flat_map(|&point| record(point)).collect()
    }

    fn by_columns(&self) -> impl Iterator<Item = f64> {
        (0..3).flat_map(|j| self.0.iter().map(move |point| point[j]))
    }
}

fn singles(numbers: impl IntoIterator<Item = f64>) -> Vec<u8> {
    numbers
        .into_iter()
        .flat_map(|x| (x as f32).to_le_bytes())
        .collect()
}

fn words(numbers: &[usize]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&n| (n as u32).to_le_bytes())
        .collect()
}

type Files = Vec<(&'static str, usize, Vec<u8>)>;

pub(crate) fn samples(seed: u64) -> Vec<Sample> {
    let mut random: Generator = Seed::new(seed).stream(0);
    let count = 6 * (2 + random.below(3));
    let mut number = || (random.below(15_000) as f64 - 7_500.0) / 8.0;
    let points = Points((0..count).map(|_| [number(), number(), number()]).collect());
    let files = [texts(&points), binaries(&points)].concat().into_iter();
    let sample = |(format, width, bytes)| Sample {
        format,
        bytes,
        points: points.0.concat(),
        width,
    };
    files.map(sample).collect()
}

fn pcd_header(n: usize, data: &str) -> String {
    format!(
        "# .PCD v0.7\nVERSION 0.7\nFIELDS h x y z\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 2 1 1 1\n\
         WIDTH {}\nHEIGHT 2\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {n}\nDATA {data}\n",
        n / 2
    )
}

fn texts(p: &Points) -> Files {
    let n = p.0.len();
    let rows = |before: &str, after: &str| {
        p.lines(|_, [x, y, z]| format!("{before}{x:?} {y:?} {z:e}{after}"))
    };
    let ply = format!(
        "ply\nformat ascii 1.0\ncomment a b\nelement vertex {n}\nproperty list uchar int seen\n\
         property float x\nproperty float y\nproperty float z\nproperty uchar red\n\
         element face 1\nproperty list uchar int vertex_indices\nend_header\n{}3 0 1 2\n",
        rows("2 5 6 ", " 255")
    );
    let stl = p.lines(|i, [x, y, z]| match i % 3 {
        0 => format!("facet normal 0 0 1\n outer loop\n  vertex {x} {y} {z}"),
        1 => format!("  vertex {x} {y} {z}"),
        _ => format!("  vertex {x} {y} {z}\n endloop\nendfacet"),
    });
    let xyz = p.lines(|i, [x, y, z]| format!("{} {x} {y} {z}", ["2\n\nC", "O"][i % 2]));
    let pdb = p.lines(|i, [x, y, z]| {
        let [before, after] = [["MODEL        1\n", ""], ["", "\nTER\nENDMDL"]][i % 2];
        format!(
            "{before}ATOM  {i:5}  C{}  GLY A   1    {x:8.3}{y:8.3}{z:8.3}  1.00  0.00{after}",
            i % 2
        )
    });
    let trc = format!(
        "PathFileType\t4\t(X/Y/Z)\ta.trc\nDataRate\tNumFrames\tNumMarkers\n60\t{n}\t1\n\
         Frame#\tTime\tKnee\t\t\n\t\tX1\tY1\tZ1\n\n{}",
        p.lines(|i, [x, y, z]| format!("{i}\t{i}.5\t{x}\t{y}\t{z}"))
    );
    let entries = p.lines(|i, [x, y, z]| format!("{0} 3 {z}\n{0} 1 {x}\n{0} 2 {y}", i + 1));
    let columns: String = p.by_columns().map(|x| format!("{x}\n")).collect();
    let records =
        p.lines(|_, [x, y, z]| format!(r#"{{"x": {x}, "at": {{"y": {y}, "z": [{z}]}}}}"#));
    let from_r = p.lines(|i, [x, y, z]| format!("{} {x:?} {y:?} {z:?}", 2 * i + 3));
    let market = "%%MatrixMarket matrix";
    let texts = [
        ("ply", 3, ply),
        ("pcd", 3, pcd_header(n, "ascii") + &rows("1 2 ", "")),
        (
            "obj",
            3,
            format!(
                "# made\no a\n{}f 1//1 2//2 3//3\n",
                rows("vn 0 0 1\nv ", " 1 0 0")
            ),
        ),
        (
            "off",
            3,
            format!("COFF\n{n} 1 0\n{}3 0 1 2\n", rows("", " 9 9 9 255")),
        ),
        (
            "off without keyword",
            3,
            format!("{n} 0 0\n{}", rows("", "")),
        ),
        ("stl", 3, format!("solid a\n{stl}endsolid a\n")),
        ("xyz", 6, xyz),
        ("pdb", 6, format!("REMARK a\n{pdb}END\n")),
        ("trc", 3, trc),
        (
            "dense mtx",
            3,
            format!("{market} array real general\n%\n{n} 3\n{columns}"),
        ),
        (
            "sparse mtx",
            3,
            format!(
                "{market} coordinate real general\n{n} 3 {}\n{entries}",
                3 * n
            ),
        ),
        (
            "mtx without banner",
            3,
            format!("{n} 3 {}\n{entries}", 3 * n),
        ),
        ("json lines", 3, records.clone()),
        (
            "json",
            3,
            format!("[{}]\n", records.trim_end().replace('\n', ",\n")),
        ),
        ("write.table", 3, format!("a b c\n{from_r}")),
    ];
    texts
        .map(|(format, width, text)| (format, width, text.into_bytes()))
        .into()
}

fn binaries(p: &Points) -> Files {
    let n = p.0.len();
    let ply = |order: &str, kind: &str, more: &str| {
        let properties = ["x", "y", "z"]
            .map(|axis| format!("property {kind} {axis}\n"))
            .concat();
        format!("ply\nformat binary_{order}_endian 1.0\nelement vertex {n}\n{properties}{more}end_header\n").into_bytes()
    };
    let listed = p.bytes(|point| [point.map(f64::to_be_bytes).concat(), vec![1, 0, 7]].concat());
    // Four literal zeros, references that repeat them, and then the positions as literals.
    let mut packed = [vec![3, 0, 0, 0, 0], [2 << 5, 3].repeat(2 * n - 1)].concat();
    for literals in singles(p.by_columns()).chunks(32) {
        packed.extend([&[literals.len() as u8 - 1], literals].concat());
    }
    let triangle =
        |corners: &[[f64; 3]]| [vec![0; 12], singles(corners.concat()), vec![0; 2]].concat();
    let triangles = p.0.chunks(3).flat_map(triangle).collect();
    let header = format!("{{'descr': '<f4', 'fortran_order': True, 'shape': ({n}, 3), }}\n");
    let name = b"X\0\0\0".to_vec();
    let mat = words(&[14, 48 + 12 * n, 6, 8, 7, 0, 5, 8, n, 3, 1 << 16 | 1]);
    let files = [
        (
            "little ply",
            vec![ply("little", "float", ""), p.bytes(singles)],
        ),
        (
            "big ply",
            vec![
                ply("big", "double", "property list uchar short seen\n"),
                listed,
            ],
        ),
        (
            "binary pcd",
            vec![
                pcd_header(n, "binary").into(),
                p.bytes(|[x, y, z]| singles([1.0, 2.0, x, y, z])),
            ],
        ),
        (
            "compressed pcd",
            vec![
                pcd_header(n, "binary_compressed").into(),
                words(&[packed.len(), 20 * n]),
                packed,
            ],
        ),
        (
            "binary stl",
            vec![
                format!("{:80}", "solid a").into(),
                words(&[n / 3]),
                triangles,
            ],
        ),
        (
            "npy",
            vec![
                b"\x93NUMPY\x02\0".into(),
                words(&[header.len()]),
                header.into(),
                singles(p.by_columns()),
            ],
        ),
        (
            "mat 4",
            vec![
                words(&[10, n, 3, 0, 2]),
                name[..2].into(),
                singles(p.by_columns()),
            ],
        ),
        (
            "mat 5",
            vec![
                format!("{:126}IM", "MATLAB 5.0 MAT-file").into(),
                mat,
                name,
                words(&[7, 12 * n]),
                singles(p.by_columns()),
            ],
        ),
    ];
    files
        .map(|(format, parts)| (format, 3, parts.concat()))
        .into()
}
