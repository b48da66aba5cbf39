//! `oneprobe join`.

use std::io::Read;

use crate::{ELEMENTS, Folder, numbered_table};

impl Folder {
    #[track_caller]
    fn join(&self, input: impl AsRef<[u8]>, options: &[&str]) -> String {
        let outcome = self.piping(input, &[&["join", "t.probe", "-", "--on"], options].concat());
        assert_eq!(outcome.code, 0, "{outcome:?}");
        outcome.stdout
    }
}

#[test]
fn left_inner_and_anti_keep_the_inputs_order_and_text() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let input = "id,Element\r\n\"1\",Fe\r\n\"2\n\",Xx\r\n3,\r\n4,H\r\n5\r\n";
    let (iron, hydrogen) = ("\"1\",Fe,\"Iron, \"\"ferrum\"\"\",026\n", "4,H,Hydrogen,1\n");
    let header = "id,Element,name,number\n";
    assert_eq!(
        folder.join(input, &["element"]),
        format!("{header}{iron}\"2\n\",Xx,,\n3,,,\n{hydrogen}5,,,\n")
    );
    assert_eq!(folder.join(input, &["2", "--inner"]), format!("{header}{iron}{hydrogen}"));
    assert_eq!(folder.join(input, &["2", "--anti"]), "id,Element\n\"2\n\",Xx\n3,\n5,\n");
    assert!(
        folder
            .piping(input, &["join", "t.probe", "-", "--on", "2"])
            .stderr
            .ends_with("2 of 5 rows matched\n")
    );
}

#[test]
fn the_output_has_the_inputs_format() {
    let folder = Folder::built("t.csv", "k,v\nż,\"a;b\"\n", &[]);
    for (input, options, output) in [
        ("sep=;\n;k;\n1;ż;\n", &["k"][..], ";k;v\n1;ż;\"a;b\"\n"),
        ("k,x\na,\"b,\" c\n", &["k"], "k,x,v\na,\"\"\"b,\"\" c\",\n"),
        ("k\tx\n", &["k"], "k\tx\tv\n"),
        ("ż|\"\n", &["1", "--no-header", "--no-quotes"], "ż|\"|a;b\n"),
        ("ż\n\"y\n", &["1"], "ż\ta;b\n\"\"\"y\"\t\n"),
        ("ż\n\"y\n", &["1", "--anti"], "\"y\n"),
        ("K\nż\n", &["k"], "K\tv\nż\ta;b\n"),
        ("+2,1:ż->,\n\n", &["key"], "key,value,v\nż,\",\",a;b\n"),
        (
            "{\"a\": {\"k\": \"ż\"} }\n{}\n",
            &["a.k"],
            "{\"a\": {\"k\": \"ż\"},\"v\":\"a;b\"}\n{\"v\":null}\n",
        ),
        (
            "[{\"k\":1},{\"k\":\"ż\"},{\"k\":null}]",
            &["k", "--anti"],
            "[\n{\"k\":1},\n{\"k\":null}\n]\n",
        ),
        ("[{\"k\":1}]", &["k", "--inner"], "[\n]\n"),
    ] {
        assert_eq!(folder.join(input, options), output);
    }
    assert_eq!(folder.join(b"k,x\n\xbf,1\n", &["k", "--encoding", "cp1250"]), "k,x,v\nż,1,a;b\n");
}

#[test]
fn stored_json_keeps_its_types() {
    let folder = Folder::built("t.jsonl", "{\"k\":1,\"n\":1.10,\"s\":\"a\\tb\"}\n{\"k\":2}", &[]);
    assert_eq!(
        folder.join("{\"k\":\"1\"}\n{\"k\":2}\n", &["k"]),
        "{\"k\":\"1\",\"n\":1.10,\"s\":\"a\\tb\"}\n{\"k\":2,\"n\":null,\"s\":null}\n"
    );
    assert_eq!(folder.join("k,x\n1,y\n", &["k"]), "k,x,n,s\n1,y,1.10,a\tb\n");
    let unquoted =
        folder.piping("k\tx\n1\ty\n", &["join", "t.probe", "-", "--on", "k", "--no-quotes"]);
    assert!(unquoted.code == 2 && unquoted.stderr.contains("under --no-quotes"), "{unquoted:?}");
}

#[test]
fn each_match_gets_a_row() {
    let folder = Folder::built(
        "t.csv",
        "a,b,v\nx,y,1\nxy,,2\nx,y,3\n",
        &["--key", "a,b", "--duplicates", "all"],
    );
    assert_eq!(folder.join("q,p\ny,x\n,xy\n", &["p,q"]), "q,p,v\ny,x,1\ny,x,3\n,xy,2\n");
    let wrong = folder.piping("q,p\n", &["join", "t.probe", "-", "--on", "p"]);
    assert!(
        wrong.code == 2 && wrong.stderr.contains("1 column, but the stored key has 2: a, b"),
        "{wrong:?}"
    );
}

#[test]
fn a_set_shows_its_key_where_it_matches() {
    let folder = Folder::built("t.txt", "oak\n", &[]);
    assert_eq!(folder.join("w,n\noak,1\nelm,2\n", &["w"]), "w,n,key\noak,1,oak\nelm,2,\n");
    assert_eq!(folder.join("w,n\noak,1\nelm,2\n", &["w", "--inner"]), "w,n\noak,1\n");
}

#[test]
fn clashing_names_are_told_apart() {
    let folder = Folder::built("t.csv", "k,v,v_right,w\na,1,2,3\n", &[]);
    assert_eq!(folder.join("k,V\n", &["k"]), "k,V,v_right_right,v_right,w\n");
    let late = format!("{}{{\"k\":\"a\",\"\\u0077\":0}}\n", "{\"k\":\"b\"}\n".repeat(20_000));
    assert_eq!(
        folder.join(late, &["k", "--inner"]),
        "{\"k\":\"a\",\"\\u0077\":0,\"v\":\"1\",\"v_right\":\"2\",\"w_right\":\"3\"}\n"
    );
    let late =
        format!("{}{{\"k\":\"a\",\"v\":0,\"v_right\":0}}\n", "{\"k\":\"b\"}\n".repeat(20_000));
    let joined: serde_json::Value =
        serde_json::from_str(&folder.join(late, &["k", "--inner"])).unwrap();
    assert_eq!([&joined["v_right_right"], &joined["v_right_right_right"]], ["1", "2"]);
}

#[test]
fn formulas_of_both_sides_are_escaped_on_request() {
    let folder = Folder::built("t.csv", "k,@v\n-1,=A1\n", &[]);
    let unquoted = folder.join("k,x\na,\"=2\"\n", &["k", "--escape-formulas", "--no-quotes"]);
    assert_eq!(unquoted, "k,x,'@v\na,'\"=2\",\n");
    assert_eq!(folder.join("k,+x\n-1,a\n", &["k"]), "k,+x,@v\n-1,a,=A1\n");
    assert_eq!(
        folder.join("k,+x\n-1,a\n", &["k", "--escape-formulas"]),
        "k,\"'+x\",\"'@v\"\n\"'-1\",a,\"'=A1\"\n"
    );
}

#[test]
fn any_number_of_threads_gives_the_same_rows_up_to_an_error() {
    let table = numbered_table(50_000) + &"hot,a long value that fills the output\n".repeat(50_000);
    let folder = Folder::built("t.csv", &table, &["--duplicates", "all"]);
    let (mut input, mut expected) = (String::from("n,k\n"), String::from("n,k,value\n"));
    for index in 0..100_000 {
        let number = index * 7 % 60_000;
        input += &format!("{index},k{number}\n");
        expected += &format!(
            "{index},k{number},{}\n",
            if number < 50_000 { number.to_string() } else { "".into() }
        );
        if index % 30_000 == 0 {
            input += "-,hot\n";
            expected += &"-,hot,a long value that fills the output\n".repeat(50_000);
        }
    }
    for threads in ["1", "2", "7"] {
        assert!(folder.join(&input, &["k", "--threads", threads]) == expected);
        let broken = folder.piping(
            format!("{input}a,b,c\n{input}"),
            &["join", "t.probe", "-", "--on", "k", "--threads", threads],
        );
        assert!(
            broken.code == 2 && broken.stderr.contains("line 100006") && broken.stdout == expected
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::built("t.csv", &numbered_table(300_000), &[]);
    let mut child = folder.command(&["join", "t.probe", "t.csv", "--on", "key"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100_000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn mistakes_print_no_rows() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    folder.write("u.jsonl", "{\"symbol\":\"H\"}\n");
    for input in ["t.csv", "u.jsonl"] {
        let outcome = folder.run(&["join", "t.probe", input, "--on", "simbol"]);
        assert!(
            outcome.code == 2
                && outcome.stdout.is_empty()
                && outcome.stderr.contains("did you mean \"symbol\"")
        );
    }
    folder.fails(&["join", "t.csv", "t.probe", "--on", "1"], "not a .probe file");
    folder.fails(
        &["join", "t.probe", "t.csv", "--on", "1", "--inner", "--anti"],
        "cannot be used with",
    );
}
