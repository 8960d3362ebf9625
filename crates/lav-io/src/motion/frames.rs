//! The frames of a molecule, which must all list the same atoms in the same order.

use lav_core::{Result, Role, ensure};

use crate::grid::dense::{Dense, Storage};
use crate::grid::lines::Line;
use crate::grid::{Frame, count, quote};
use crate::limits;

#[derive(Default)]
pub(super) struct Frames<'a> {
    /// The atoms of the first frame.
    atoms: Vec<&'a str>,
    values: Vec<f64>,
    closed: usize,
    /// The atoms so far in the open frame.
    open: usize,
}

impl<'a> Frames<'a> {
    pub(super) fn push(
        &mut self,
        line: Line<'_>,
        atom: &'a str,
        position: [&str; 3],
    ) -> Result<()> {
        if self.closed == 0 {
            limits::reserve(&mut self.atoms, 1)?;
            self.atoms.push(atom);
        } else if let Some(first) = self.atoms.get(self.open).filter(|&&first| first != atom) {
            return Err(line.fault(&format!(
                "atom {} is {} here, but {} in the first frame",
                self.open + 1,
                quote(atom),
                quote(first)
            )));
        }
        self.open += 1;
        limits::reserve_cells(&mut self.values, 3)?;
        for word in position {
            self.values.push(line.float(word.trim())?);
        }
        Ok(())
    }

    /// Ends the open frame, if there is one.
    pub(super) fn close(&mut self) -> Result<()> {
        let atoms = std::mem::take(&mut self.open);
        self.closed += usize::from(atoms > 0);
        ensure!(
            atoms == 0 || atoms == self.atoms.len(),
            "frame {} has {}, but the first has {}",
            self.closed,
            count(atoms, "atom"),
            self.atoms.len()
        );
        Ok(())
    }

    /// A point for each frame or, if there is only one frame, for each atom.
    pub(super) fn finish(mut self, skipped: Option<String>) -> Result<Frame<'static>> {
        self.close()?;
        ensure!(
            self.closed > 0,
            "there are no points: the file lists no atom"
        );
        let atoms = count(self.atoms.len(), "atom");
        let (names, noun, mut note): (Vec<_>, _, _) = if self.closed == 1 {
            let note = format!("there is one frame, so its {atoms} are the points");
            (["x", "y", "z"].map(String::from).into(), "atom", note)
        } else {
            let names =
                (1..=self.atoms.len()).flat_map(|i| ["x", "y", "z"].map(|a| format!("{a}{i}")));
            let note = format!("each of the {} frames of {atoms} is one point", self.closed);
            (names.collect(), "frame", note)
        };
        note.extend(skipped.map(|what| format!("; skipped: {what}")));
        let mut frame = Frame::new(Dense::new(
            self.values,
            vec![Storage::Double; names.len()],
            noun,
        ));
        frame.stated = vec![Some(Role::Measurement); names.len()];
        frame.header = Some(names);
        frame.notes.push(note);
        Ok(frame)
    }
}
