//! Several inputs as one table.

use oneprobe_input::{Options, Table};

use crate::{all, drain};

fn table<'a>(texts: &'a [&[u8]], options: Options) -> Table<'a> {
    let sources = texts.iter().zip('a'..).map(|(&text, name)| (name.into(), Ok(text)));
    Table::concat(sources, options).unwrap()
}

#[test]
fn each_input_may_be_saved_in_its_own_way() {
    let mut table =
        table(&[b"", b"k,v\na,1\n\nb,2\n", b"K,V\n", b"\n", b"V ;K\r\n3;caf\xe9\r\n"], all());
    let read = drain(&mut table).unwrap();
    assert_eq!(read.rows, [["a", "1"], ["b", "2"], ["café", "3"]]);
    ["a: it is empty", "d: it is empty", "e: it is not UTF-8"]
        .iter()
        .for_each(|note| read.assert_note(&[note]));
    assert_eq!(
        [table.locate(4), table.locate(6)],
        [("b", "line 4".into()), ("e", "line 2".into())]
    );
}

#[test]
fn json_inputs_share_their_key_and_columns() {
    let mut table = table(&[b"{\"k\":1}\n{\"k\":2}", br#"[{"v":0,"k":3}]"#], all());
    let read = drain(&mut table).unwrap();
    assert_eq!((read.columns, read.rows[2][0].as_str()), (vec!["*k".into(), "v".into()], "3"));
    assert_eq!(table.locate(3), ("b", "record 1".into()));
}

#[test]
fn no_column_is_lost_in_silence() {
    let error = |second: &[u8]| drain(&mut table(&[b"k,v\na,1\n", second], all())).unwrap_err();
    assert!(
        error(b"k,v,w\nb,2,3\n")
            .starts_with(r#"b: its columns are "k", "v", "w", but those of a are "k", "v""#)
    );
    assert!(error(b"k,w\nb,2\n").contains("--value"));
    assert!(error(b"[{\"k\":1}]").contains("JSON"));
    assert!(error(b"k,v\nb,2,3\n").starts_with("b, line 2"));
    let chosen = drain(&mut table(&[b"k,v\na,1\n", b"w,v,k\n3,2,b\n"], all().values("v"))).unwrap();
    assert_eq!(chosen.rows, [["a", "1"], ["b", "2"]]);
}
