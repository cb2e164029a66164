//! How the command finds polynomials in arguments and files.

use std::io::{BufRead, BufReader, Write};

use serde_json::Value;

use super::{run, start, succeed};

/// The polynomials that were answered, the exit code and the complaints.
fn read(options: &str, input: &str) -> (Vec<String>, i32, String) {
    let (code, output, complaints) = run(&format!("irreducible --json {options}"), input.as_bytes());
    let records = output.lines().map(|line| line.parse::<Value>().unwrap());
    (records.filter_map(|record| Some(record["polynomial"].as_str()?.to_owned())).collect(), code, complaints)
}

/// `complaint` is a part of standard error, which is empty if that is.
fn check(options: &str, input: &str, polynomials: &[&str], code: i32, complaint: &str) {
    let (answered, exit, complaints) = read(options, input);
    assert_eq!(
        (answered, exit),
        (polynomials.iter().map(|&text| text.to_owned()).collect(), code),
        "{input}: {complaints}"
    );
    assert!(
        complaints.contains(complaint) && complaints.is_empty() == complaint.is_empty(),
        "{input}: {complaints}"
    );
}

#[test]
fn a_wrapped_polynomial_is_one() {
    for input in [
        "x^8 + x^4\n + x^3 + x + 1",
        "x^8 + x^4 +\nx^3 + x + 1\n",
        "x^8+x^4\n+x^3\n+x+1",
        "x^8 + x^4  # the top\n- 6x^3 + x + 1",
        "1 + x + x^3\n    + x^4 + x^8",
        "x^8+x^4+x^\\\n3+x+1",
        "f(x) =\nx^8 + x^3 (x\n+ 1) + x + 1",
    ] {
        check("-f 7", input, &["x^8 + x^4 + x^3 + x + 1"], 0, "");
    }
    check("-f 7 --coefficients descending", "[1, 0,\n 3]\n[1, 1]", &["x^2 + 3", "x + 1"], 0, "");
    check("-f 7", " 12      2\nx   - 3*x  + 1\nx", &["x"], 1, "exponents of the second");
}

#[test]
fn lines_with_signs_of_their_own_stay_apart() {
    check("-f 7", "x^2 + 1\n-x + 1", &["x^2 + 1", "6*x + 1"], 0, "");
    check("-f 7", "+x^3+x^2\n+x+1", &["x^3 + x^2", "x + 1"], 0, "");
    check("-f 7", "x^3 + x^2\n\n+ x + 1", &["x^3 + x^2", "x + 1"], 0, "");
    check("-f 7", "x^3+x^2\n-x+1", &["x^3 + x^2", "6*x + 1"], 0, "line 2: warning");
    check("-f 7", "x^2 +\nx + 1", &["x + 1"], 1, "line 2: warning");
}

#[test]
fn the_rest_of_a_line_that_was_answered_is_refused() {
    let mut child = start("irreducible -f 2");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"x^8 + x^4\n").unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    input.write_all(b" + x^3 + x + 1\n").unwrap();
    drop(input);
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (&*first, output.status.code(), &*output.stdout),
        ("x^8 + x^4: not irreducible", Some(1), &b""[..])
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("already answered"));
}

#[test]
fn arguments_that_the_shell_has_cut() {
    check("-f 7 x^2 -1", "", &["x^2", "6"], 0, "put quotes around both");
    check("-f 7 x^2 +x", "", &["x^2", "x"], 0, "put quotes around both");
    check("-f 7 x^2+1 -x+1", "", &["x^2 + 1", "6*x + 1"], 0, "");
    check("-f 7 x^2 + 1", "", &[], 2, "put quotes around");
    check("-f 7 --coefficients ascending 1 0", "", &["1", "0"], 0, "a polynomial of its own");
}

#[test]
fn spreadsheets() {
    let (options, both) = ("-f 7 --coefficients descending", &["x^2 + 3", "2*x^2 + x"]);
    for input in [
        "c2,c1,c0\n1,0,3\n2,1,0\n,,\n",
        "sep=;\n\"x^2\";\"x\";\"1\";\n\"1\";\"0\";\"3\";\n\"2\";\"1\";\"0\";",
        "```csv\np1\tp2\tp3\n1\t0\t3\t\n2\t1\t0\t\n```",
        "#TODO\n#1,1,1\n########\n1,0,3 # N/A\n2,1,0 #2",
    ] {
        check(options, input, both, 0, "");
    }
    for input in ["Report 2024,,\n1,0,3\n2,1,0", "A,B,C\n1,0,3\n2,1,0", "lead;middle;last\n1;0;3\n2;1;0"] {
        check(options, input, both, 0, "line 1: warning: this row was taken for a title");
    }
    for input in
        ["1,#N/A,1", "#DIV/0!,1,2", "1;2;#WERT!", "1\t#NV\t2", "1 #N/A 1", "1,###,1", "#N/A", "1,2,#N/A"]
    {
        check(options, &format!("{input}\n1,0,3"), &["x^2 + 3"], 1, "spreadsheet's error");
    }
    check(options, "NaN,NaN\n1,0,3", &["x^2 + 3"], 1, "missing value");
    check(options, "c2,c1,c0\n1,0,\n1,0,3", &["x^2 + 3"], 1, "the header has 3");
    check(options, "id,c1,c0\n1,0,3", &[], 1, "`id`");
    check(options, "1,x,x^2\n1,0,3", &[], 1, "powers ascend");
    check(options, "c3,c1,c0\n1,0,3", &[], 1, "some are missing");
    check("-f 7 --coefficients ascending", "c2,c1,c0\n1,0,3", &[], 1, "powers descend");
    check("-f 9 --coefficients descending", "a2,a1,a0\n1,0,a", &["x^2 + a"], 0, "names of the columns");
}

#[test]
fn a_reading_that_programs_may_rely_on_gets_a_warning() {
    let descending = "-f 7 --coefficients descending";
    check("-f 2 --coefficients descending", "16,14,13,11", &["x + 1"], 0, "--taps");
    check("-f 2 --coefficients descending", "1,0,1,1\n[3, 3, 1]", &["x^3 + x + 1", "x^2 + x + 1"], 0, "");
    check(descending, "1,3,", &["x + 3"], 0, "ends with a separator");
    check(descending, "1\t3\t", &["x + 3"], 0, "ends with a separator");
    check("-f 7 --coefficients ascending", "\t3\t1", &["x + 3"], 0, "starts with a tab");
    check(descending, "1,(2)", &["x + 2"], 0, "negative");
    check(descending, "0,1,2\n1,0,3", &["x + 2", "x^2 + 3"], 0, "counts its columns");
    check(descending, "c0,c1\n1,3", &["x + 3"], 0, "numbers ascend");
    check("-f 16", "w^2 + 1", &["x^2 + 1"], 0, "read as the variable");
    check("-f 256", "a5", &["a^5"], 0, "hexadecimal");
}

#[test]
fn taps() {
    let polynomial = "x^16 + x^14 + x^13 + x^11 + 1";
    for options in ["--taps 16,14,13,11", "--taps=16,14,13,11", "-f 2 [0,11,13,14,16] --taps"] {
        assert_eq!(succeed(&format!("primitive {options}")), format!("{polynomial}: primitive\n"));
    }
    check("--taps", "16 14 13 11\n(3, 2)", &[polynomial, "x^3 + x^2 + 1"], 0, "");
    for (input, cause) in
        [("1,0,1,1", "given twice"), ("16,,11", "no tap"), ("4,-1", "no tap"), ("0", "above 0")]
    {
        check("--taps", input, &[], 1, cause);
    }
    check("--taps -f 3", "", &[], 2, "GF(2)");
}

#[test]
fn crc_constants_need_no_field() {
    let (options, ccitt) = ("--crc normal --width 16", "x^16 + x^12 + x^5 + 1");
    let input = "0x1021u\nCRC-16: 0x1021\n#define CRC_POLY 0x1021U\nconst uint16_t poly = (0x1021); // CCITT\n\"0x1021\",";
    check(options, input, &[ccitt; 5], 0, "");
    for input in ["1021", "0x1021 0x8005", "x + 0x1021", "0x10 ^ 0x21"] {
        check(options, input, &[], 1, "one number");
    }
    check("-f 2", "#define POLY 0x13\n#define CRC_POLY 0x1021", &["x^4 + x + 1"], 1, "--crc");
    assert_eq!(succeed("find -d 8 --crc normal"), "0x1B\n");
}

/// These jobs would take hours.
#[test]
fn the_time_limit_ends_one_polynomial_or_the_field() {
    let (code, output, _) = run("factor -f 2^61-1 --json --time-limit 0.3", b"x^900000 + x + 3\nx");
    let records: Vec<Value> = output.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(
        (code, &records[0]["error"]["kind"], &records[1]["polynomial"]),
        (1, &"time-limit".into(), &"x".into())
    );
    check("-f (2^127-1)^1021 --time-limit 20ms x", "", &[], 2, "--field: cancelled");
    for time in ["0", "soon", "1e3", "1,5"] {
        check(&format!("-f 2 --time-limit {time} x"), "", &[], 2, "positive time");
    }
}
