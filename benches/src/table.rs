//! Markdown tables, aligned so that they also read well in a terminal.

use std::fmt;

/// A heading row and the rows below it.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        Self(vec![headings.iter().map(ToString::to_string).collect()])
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0.push(cells.into_iter().collect());
    }

    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.0[0].len()).rev() {
            if self.0[1..].iter().all(|row| row[column].is_empty()) {
                self.0.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = |column: usize| self.0.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<usize> = (0..self.0[0].len()).filter_map(width).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [&self.0[0], &rule].into_iter().chain(&self.0[1..]) {
            for (cell, width) in row.iter().zip(&widths) {
                write!(out, "| {cell:width$} ")?;
            }
            writeln!(out, "|")?;
        }
        Ok(())
    }
}

/// A figure to three significant digits, or whole if it has more.
pub fn rounded(figure: f64) -> String {
    match figure {
        ..10.0 => format!("{figure:.2}"),
        ..100.0 => format!("{figure:.1}"),
        _ => format!("{figure:.0}"),
    }
}

/// Our figure over a peer's if the peer wins, and otherwise nothing.
pub fn loss(ratio: f64) -> String {
    if ratio >= 1.005 {
        rounded(ratio)
    } else {
        String::new()
    }
}
