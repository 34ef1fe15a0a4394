//! Finds the name that a misspelt one was meant to be.

/// The end of a message, "; did you mean `near`?", or nothing if none of `known` is near `name`.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Comparing is quadratic in length, and nobody types a longer name by hand.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return String::new();
    }
    let tolerance = name.len() / 3;
    let typed = name.to_ascii_lowercase();
    known
        .into_iter()
        .filter(|known| known.len().abs_diff(name.len()) <= tolerance)
        .map(|known| {
            let lower = known.to_ascii_lowercase();
            (edits(typed.as_bytes(), lower.as_bytes()), known)
        })
        .filter(|&(edits, _)| edits <= tolerance)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, near)| format!("; did you mean `{near}`?"))
        .unwrap_or_default()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two names.
fn edits(from: &[u8], to: &[u8]) -> usize {
    let mut rows = vec![(0..=to.len()).collect::<Vec<_>>()];
    for i in 0..from.len() {
        let mut row = vec![i + 1];
        for j in 0..to.len() {
            let replaced = rows[i][j] + usize::from(from[i] != to[j]);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && from[i] == to[j - 1] && from[i - 1] == to[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[from.len()][to.len()]
}

#[cfg(test)]
mod tests {
    use super::did_you_mean;

    #[test]
    fn suggests_only_what_is_near() {
        let known = ["value", "number", "S"];
        assert_eq!(did_you_mean("vaule", known), "; did you mean `value`?");
        assert_eq!(did_you_mean("numbers", known), "; did you mean `number`?");
        assert_eq!(did_you_mean("s", known), "; did you mean `S`?");
        assert_eq!(did_you_mean("t", known), "");
        assert_eq!(did_you_mean("string", known), "");
    }
}
