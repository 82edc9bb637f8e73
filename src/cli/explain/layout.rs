//! Sections, aligned columns and wrapped lists.

use glam::DMat4;

use crate::explain::number;

const LINE_WIDTH: usize = 100;

pub fn matrix_lines(matrix: DMat4) -> Vec<String> {
    let cells = [0, 1, 2, 3].map(|row| matrix.row(row).to_array().map(number));
    let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 4]| [0, 1, 2, 3].map(|column| format!("{:>1$}", row[column], width(column))).join("  ");
    cells.iter().map(line).collect()
}

pub fn section(title: &str, lines: Vec<String>) -> String {
    lines.iter().fold(title.to_owned(), |text, line| text + "\n  " + line)
}

pub fn columns(rows: &[impl AsRef<[String]>]) -> Vec<String> {
    let cells = |column: usize| rows.iter().filter_map(move |row| row.as_ref().get(column));
    let width = |column: usize| cells(column).map(|cell| cell.chars().count()).max().unwrap_or(0);
    let padded = |(column, cell): (usize, &String)| format!("{cell:0$}   ", width(column));
    let line = |cells: &[String]| cells.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned();
    rows.iter().map(|row| line(row.as_ref())).collect()
}

/// Each item as a paragraph, wrapped under its dash.
pub fn bullets(items: &[impl ToString]) -> Vec<String> {
    let mut lines = Vec::new();
    for item in items {
        let mut line = "-".to_owned();
        for word in item.to_string().split(' ') {
            if line.chars().count() + word.chars().count() + "   ".len() > LINE_WIDTH {
                lines.push(std::mem::replace(&mut line, " ".to_owned()));
            }
            line = line + " " + word;
        }
        lines.push(line);
    }
    lines
}
