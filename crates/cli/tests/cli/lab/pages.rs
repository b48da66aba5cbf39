//! The pages of `--html`.

use crate::Folder;

const HOSTILE: &str = "</text></svg></td><script>alert('x')</script><img src=x>&amp;\u{1b}[2J";

fn page(folder: &Folder, arguments: &[&str]) -> String {
    let text = folder.ok(&[&["lab"], arguments, &["--html", "page.html"]].concat());
    let page = std::fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(page.contains("<svg") && page.contains("<table") && !page.contains("NaN"));
    let outside = page.replace("http://www.w3.org/2000/svg", "");
    for foreign in ["<script", "<img", "<link", "http:", "https:", "url(", "\u{1b}"] {
        assert!(!outside.contains(foreign), "{foreign}");
    }
    assert!(!text.contains('\u{1b}'));
    page
}

#[test]
fn keys_stay_text() {
    for scheme in ["linear", "chain", "fks", "avl", "lzw"] {
        let page = page(&Folder::empty(), &["trace", scheme, HOSTILE]);
        assert!(page.contains("&lt;script&gt;") && page.contains("&amp;amp;"), "{scheme}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_text() {
    let name = "<img src=x>.txt";
    assert!(
        page(&Folder::with(name, "oak\nash\nelm\n"), &["probes", name])
            .contains("&lt;img src=x&gt;.txt")
    );
}

#[test]
fn each_experiment_has_its_plots() {
    let plots = |line: &str| {
        page(&Folder::empty(), &Vec::from_iter(line.split(' '))).matches("<svg").count()
    };
    assert_eq!(plots("probes --keys 500 --hash division"), 4);
    assert_eq!(plots("family carter-wegman --prime 7 --size 7"), 1);
    assert_eq!(
        plots("family multiply-add-shift --size 4611686018427387904 --samples 10 --independence 8"),
        1
    );
    assert_eq!(plots("family division --defeat 20"), 2);
    assert_eq!(plots("trace tree 1 del:1"), 2);
}
