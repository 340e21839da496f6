//! The files that commands name: how a name is read, completed and written to.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, printable};

/// A path, perhaps from the home folder.
fn expanded(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// The file that `command` names. Its name may stand in quotes, and a comment may follow it.
pub fn named(command: &str, text: &str) -> Result<PathBuf, Diagnostic> {
    let is_end = |rest: &str| rest.is_empty() || rest.trim_start().starts_with('#');
    let quoted = ['"', '\''].into_iter().find_map(|quote| {
        let inside = text.strip_prefix(quote)?;
        inside.match_indices(quote).find(|(end, _)| is_end(&inside[end + 1..])).map(|(end, _)| &inside[..end])
    });
    let comment = text.match_indices('#').find(|(start, _)| text[..*start].ends_with(char::is_whitespace));
    let name = match (quoted, comment) {
        (Some(name), _) => name,
        (None, Some((start, _))) if !expanded(text).exists() => text[..start].trim_end(),
        _ => text,
    };
    if name.is_empty() {
        return Err(Diagnostic::usage(format!(":{command} needs the name of a file")));
    }
    Ok(expanded(name))
}

/// The names that a path may go on with, as [`named`] reads them, and where in `typed` they start.
pub fn completions(typed: &str) -> (usize, Vec<String>) {
    let unquoted = typed.trim_start().trim_start_matches(['"', '\'']);
    let quote = &typed.trim_start()[..typed.trim_start().len() - unquoted.len()];
    let (folder, start) =
        unquoted.split_at(unquoted.rfind(std::path::is_separator).map_or(0, |last| last + 1));
    let entries = std::fs::read_dir(if folder.is_empty() { ".".into() } else { expanded(folder) });
    let fitting = entries.into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        let is_fit = name.starts_with(start) && !is_hidden && printable(&name) == name;
        is_fit.then(|| if entry.path().is_dir() { name + "/" } else { name + quote })
    });
    let mut names: Vec<String> = fitting.collect();
    names.sort();
    (typed.len() - start.len(), names)
}

/// An old file is replaced only once the new one is whole.
pub fn write(path: &Path, text: &str) -> Result<String, Diagnostic> {
    let attempt = || match std::fs::canonicalize(path).and_then(|real| Ok((real.metadata()?, real))) {
        Ok((old, real)) if old.is_file() && !old.permissions().readonly() => {
            let draft = real.with_added_extension(format!("{}.new", std::process::id()));
            let written = std::fs::write(&draft, text)
                .and_then(|()| std::fs::set_permissions(&draft, old.permissions()));
            written
                .and_then(|()| std::fs::rename(&draft, real))
                .inspect_err(|_| drop(std::fs::remove_file(&draft)))
        }
        _ => std::fs::write(path, text),
    };
    attempt().map_err(|error| Diagnostic::file("write", path.display(), &error))?;
    Ok(format!("wrote {}", printable(&path.display().to_string())))
}
