//! Choosing the key and the value.

use crate::{all, assert_refused, read, read_with};

#[test]
fn columns_are_chosen_by_name_or_number() {
    let chosen = |options| {
        let table = read_with("a.csv", "a,\"b,c\",1,a,,\nA,B,C,D\n", options);
        (table.columns.join(" "), table.rows.concat().concat())
    };
    let expected = |columns: &str, cells: &str| (columns.to_owned(), cells.to_owned());
    assert_eq!(chosen(all()), expected("*a b,c 1 a_4", "ABCD"));
    assert_eq!(chosen(all().key("B,C").values("4, A")), expected("*b,c a_4 a", "BDA"));
    assert_eq!(chosen(all().key("1").values("2")), expected("b,c *1", "CB"));
    assert_eq!(chosen(all().values("")), expected("*a", "A"));
    assert_eq!(chosen(all().values("a")), expected("*a a_2", "AA"));
    assert_eq!(chosen(all().no_header().key("2").values("1")), expected("1 *2", "b,caBA"));
}

#[test]
fn the_parts_of_a_key_come_in_the_order_given() {
    let table = read_with("a.csv", "a,v,b\nab,1,c\n,2,x\n", all().key("b,a"));
    assert_eq!(table.columns, ["*b", "v", "*a"]);
    assert_eq!(table.rows, [["c", "ab", "1"], ["x", "", "2"]]);
    assert_refused("a.csv", "a,v,b\n,1,\n", all().key("b,a"), &["line 2", "no key"]);
    assert_refused("a.csv", "a,b\n", all().key("a,1"), &["each once"]);
    assert_refused("a.csv", "a,b\n", all().key(""), &["one or more"]);
}

#[test]
fn names_match_in_any_case_and_spacing() {
    let text = " Straße ,id,ID\na,b,c\n";
    assert_eq!(read_with("a.csv", text, all().key("STRASSE ")).rows[0][0], "a");
    assert_eq!(read_with("a.csv", text, all().key("ID")).rows[0][0], "c");
    assert_refused("a.csv", text, all().key("Id"), &[r#"could mean "id", "ID""#]);
}

#[test]
fn an_unknown_column_lists_the_others_and_the_nearest() {
    let text = "name,email,phone\n";
    assert_refused(
        "a.csv",
        text,
        all().key("emial"),
        &[r#""name", "email", "phone"; did you mean "email"?"#],
    );
    assert_refused("a.csv", text, all().values("4"), &["--value names the column \"4\""]);
    assert_refused("a.csv", text, all().join_on("Phone no"), &["--on", "did you mean \"phone\""]);
}

#[test]
fn an_unnamed_column_is_named_by_its_number() {
    assert_eq!(read("a.csv", ",v\n0,a\n1,b\n").columns, ["*1", "v"]);
    assert_eq!(read_with("a.csv", ",0,1\nx,a,b\n", all().values("1")).rows, [["x", "b"]]);
}
