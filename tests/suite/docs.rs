//! The `console` examples of the README and the manual are run. In their output, `…` stands for any text.

use std::path::Path;

use crate::run::run;

fn fits(expected: &str, got: &str) -> bool {
    match expected.split_once('…') {
        Some((head, tail)) => got.strip_prefix(head).is_some_and(|rest| {
            (0..=rest.len()).filter(|&skip| rest.is_char_boundary(skip)).any(|skip| fits(tail, &rest[skip..]))
        }),
        None => expected == got,
    }
}

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for path in
        pages.chain([root.join("README.md")]).filter(|path| path.extension().is_some_and(|e| e == "md"))
    {
        let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        for block in page.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0) {
            for (line, expected) in
                block.split("\n$ ").skip(1).map(|example| example.split_once('\n').unwrap())
            {
                let words = shlex::split(line).unwrap();
                let ran = run(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
                let got = ran.out + &ran.err;
                assert!(fits(expected.trim_end(), got.trim_end()), "{}: {line}\n{got}", path.display());
                count += 1;
            }
        }
    }
    assert!(count > 20, "{count}");
}

/// `INSTA_UPDATE=always` rewrites the list.
#[test]
fn the_list_of_built_ins_is_that_of_their_rows() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/built-ins.md");
    let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (introduction, _) = page.split_once("\n| ").unwrap();

    let mut expected = introduction.trim_end().to_owned() + "\n";
    for topic in mpexpr::built_ins().collect::<Vec<_>>().chunk_by(|a, b| a.topic == b.topic) {
        expected += &format!("\n| {} | |\n|---|---|\n", topic[0].topic);
        for row in topic {
            let others: String = row.names[1..].iter().map(|name| format!(", `{name}`")).collect();
            let help = row.help.replace('|', "\\|").replace('*', "\\*");
            expected += &format!("| `{}`{others} | {help} |\n", row.signature);
        }
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        return std::fs::write(path, expected).unwrap();
    }
    let difference = page.lines().zip(expected.lines()).find(|(shown, wanted)| shown != wanted);
    assert!(page == expected, "the first lines that differ: {difference:?}");
}

#[test]
fn the_picture_in_the_readme_is_that_of_its_title() {
    let picture = include_str!("../../docs/spike.svg").replace("\r\n", "\n");
    let page = roxmltree::Document::parse(&picture).unwrap();
    let title = page.descendants().find(|node| node.has_tag_name("title")).unwrap().text().unwrap();
    assert!(run(&["--svg", "-", title.trim()]).out == picture, "draw it again with --svg docs/spike.svg");
}
