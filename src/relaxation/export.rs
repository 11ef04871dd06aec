//! A [`Program`] in the CPLEX LP file format, which HiGHS, CBC, SCIP and Gurobi read.

use std::io::{self, Write};

use super::{Model, Program};
use crate::kernel::Core;

/// Some readers cut long lines.
const TERMS_PER_LINE: usize = 10;

/// Writes a model of the core, whose optimum is that of the whole instance.
pub fn write_lp(out: &mut dyn Write, core: &Core, model: Model) -> io::Result<()> {
    let program = Program::new(core, model);
    writeln!(
        out,
        "\\ Max-Controlled Set: the {model:?} model of a core with {} vertices and {} edges.",
        program.vertices, program.edges
    )?;
    writeln!(
        out,
        "\\ z: a core vertex is controlled. x: a core edge is taken. y: its M or U end's share of \
         it."
    )?;
    // Readers disagree on constants in the objective, so a variable carries this one.
    writeln!(out, "\\ always: the vertices that the reduction rules control.")?;
    write!(out, "Maximize\n controlled: always")?;
    write_terms(out, &program, (0..program.vertices).map(|vertex| (vertex, 1.0)))?;
    writeln!(out, "\nSubject To\n rules: always = {}", core.always())?;
    for (number, row) in (1..).zip(&program.rows) {
        write!(out, " r{number}:")?;
        write_terms(out, &program, row.terms.iter().copied())?;
        writeln!(out, " <= {}", row.limit)?;
    }
    let (binary, continuous): (Vec<usize>, Vec<usize>) =
        (0..program.variable_count()).partition(|&index| program.is_integer(index));
    writeln!(out, "Bounds\n 0 <= always <= {}", core.n)?;
    continuous
        .iter()
        .try_for_each(|&index| writeln!(out, " 0 <= {} <= 1", program.variable_name(index)))?;
    if !binary.is_empty() {
        writeln!(out, "Binaries")?;
        binary.iter().try_for_each(|&index| writeln!(out, " {}", program.variable_name(index)))?;
    }
    writeln!(out, "End")
}

fn write_terms(
    out: &mut dyn Write,
    program: &Program,
    terms: impl Iterator<Item = (usize, f64)>,
) -> io::Result<()> {
    for (count, (index, coefficient)) in (1..).zip(terms) {
        let gap = if count % TERMS_PER_LINE == 0 { "\n   " } else { " " };
        let sign = if coefficient < 0.0 { '-' } else { '+' };
        write!(out, "{gap}{sign} {} {}", coefficient.abs(), program.variable_name(index))?;
    }
    Ok(())
}
