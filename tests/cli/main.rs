//! The `fffactor` command, run as a user would.

mod reading;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use fffactor::Algorithm;
use serde_json::{Value, json};

/// `line` is split at spaces.
fn start_on(line: &str, input: impl Into<Stdio>) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fffactor"));
    command.args(line.split(' ')).current_dir(env!("CARGO_TARGET_TMPDIR"));
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn start(line: &str) -> Child {
    start_on(line, Stdio::piped())
}

/// The exit code, the output and the complaints. The input is a file, so all of it is there from the start.
fn run(line: &str, input: &[u8]) -> (i32, String, String) {
    let path = format!(
        "{}/input-{}-{:?}",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id(),
        std::thread::current().id()
    );
    std::fs::write(&path, input).unwrap();
    let output = start_on(line, std::fs::File::open(&path).unwrap()).wait_with_output().unwrap();
    std::fs::remove_file(path).unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn succeed(line: &str) -> String {
    let (code, output, complaints) = run(line, b"");
    assert_eq!((code, &*complaints), (0, ""), "{line}");
    output
}

#[test]
fn each_command_answers() {
    for (line, expected) in [
        ("factor -f 7 3x^3-3x 5", "3*x^3 + 4*x: 3 * x * (x + 1) * (x + 6)\n5: 5\n"),
        ("factor -x^2 -f7 -(x+1) --threads 2", "6*x^2: 6 * x^2\n6*x + 6: 6 * (x + 1)\n"),
        ("irreducible -f 2 0x11B x^2+1", "x^8 + x^4 + x^3 + x + 1: irreducible\nx^2 + 1: not irreducible\n"),
        ("roots -f 7 x^3-x^2 x^2+1", "x^3 + 6*x^2: 0 (multiplicity 2), 1\nx^2 + 1: no roots\n"),
        ("roots -f 4 x^2+x+1", "# GF(2^2, x^2 + x + 1)\nx^2 + x + 1: a, a + 1\n"),
        (
            "primitive -f 2 0x13 0x1F --primes 3,5",
            "x^4 + x + 1: primitive\nx^4 + x^3 + x^2 + x + 1: not primitive\n",
        ),
        ("order -f 2 x^127+x+1", "x^127 + x + 1: 170141183460469231731687303715884105727\n"),
        ("order -f 2 --crc reversed --width 16 0x8408", "x^16 + x^12 + x^5 + 1: 32767\n"),
        ("roots -f 7 --coefficients descending [1,2]", "x + 2: 5\n"),
        ("find -f 2 -d 8", "x^8 + x^4 + x^3 + x + 1\n"),
        ("find -f 2 -d 8 --primitive", "x^8 + x^4 + x^3 + x^2 + 1\n"),
        ("find -f 2 -d 4 --all --primitive", "x^4 + x + 1\nx^4 + x^3 + 1\n"),
        ("find -f 2 -d 5 --all --count 2 --crc normal", "0x05\n0x09\n"),
    ] {
        assert_eq!(succeed(line), expected);
    }
}

#[test]
fn every_algorithm_gives_the_same_answer() {
    for algorithm in Algorithm::ALL {
        let output = succeed(&format!("factor -f 5 x^4-1 --algorithm {algorithm}"));
        assert_eq!(output, "x^4 + 4: (x + 1) * (x + 2) * (x + 3) * (x + 4)\n");
    }
}

#[test]
fn the_seed_decides_random_polynomials_which_read_back() {
    let find = |seed| succeed(&format!("find -f 9 -d 7 --primitive --random --count 3 --seed {seed}"));
    assert!(find(1) == find(1) && find(1) != find(2));
    assert_eq!(run("primitive -f 9", find(1).as_bytes()).1.matches(": primitive\n").count(), 3);
}

#[test]
fn json_records() {
    for (line, members) in [
        (
            "factor",
            json!({"unit": "3", "factors": [{"polynomial": "x + 1", "degree": 1, "multiplicity": 2}]}),
        ),
        ("roots", json!({"roots": [{"value": "6", "multiplicity": 2}]})),
        ("irreducible", json!({"irreducible": false})),
        ("primitive", json!({"primitive": false})),
        ("order", json!({"order": "14"})),
    ] {
        let mut expected =
            json!({"version": 1, "field": "GF(7)", "argument": 1, "polynomial": "3*x^2 + 6*x + 3"});
        expected.as_object_mut().unwrap().extend(members.as_object().unwrap().clone());
        assert_eq!(succeed(&format!("{line} -f 7 --json 3(x+1)^2")).parse::<Value>().unwrap(), expected);
    }
    let found = r#"{"crc":"0x5","field":"GF(2)","polynomial":"x^3 + x + 1","version":1}"#;
    assert_eq!(succeed("find -f 2 -d 3 --crc koopman --json"), format!("{found}\n"));

    let (code, output, _) = run("factor -f 4 --json", b"\nx +\n");
    let message = "column 4: expected a term, but the text ends";
    let expected = json!({
        "version": 1, "field": "GF(2^2, x^2 + x + 1)", "file": "-", "line": 2,
        "error": {"kind": "parse", "message": message},
    });
    assert_eq!((code, output.parse::<Value>().unwrap()), (1, expected));
}

#[test]
fn files_as_people_save_them() {
    let text = "# café\n\nx² − 1  # a comment\n \t\nx^2 + y\nx + 1";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let mut files = vec![b"# caf\xe9\n\nx^2 - 1\n\nx^2 + y\nx + 1\n\x1a".to_vec()];
    for (mark, ending) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = mark.to_owned() + &text.replace('\n', ending);
        files.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()]);
    }
    for file in files {
        let (code, output, complaints) = run("roots -f 7", &file);
        assert_eq!((code, &*output), (1, "x^2 + 6: 1, 6\nx + 1: 6\n"), "{file:?}");
        assert!(complaints.starts_with("fffactor: standard input, line 5: column 7: "), "{complaints}");
        assert_eq!(complaints.lines().count(), 1);
    }
    assert!(run("roots -f 7", b"\xff\xfe\0\0x\0\0\0").2.contains("UTF-32"));
}

#[test]
fn a_bad_source_does_not_stop_the_others() {
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/two.txt"), "0\nx - 2\n").unwrap();
    let (code, output, complaints) = run("roots -f 7 -i absent.txt -i two.txt -i - [1,2] x-1", b"x - 3");
    assert_eq!((code, &*output), (1, "x + 6: 1\nx + 5: 2\nx + 4: 3\n"));
    for part in ["argument 1: ", "--coefficients", "absent.txt: ", "two.txt, line 1: the zero polynomial"] {
        assert!(complaints.contains(part), "{complaints}");
    }
}

#[test]
fn refusals() {
    for (line, expected_code, cause) in [
        ("factor x", 2, "--field"),
        ("factor -f 10 x", 2, "--field: not a field"),
        ("factor -f 7 --threads 0 x", 2, "--threads"),
        ("factor -f 7 --algorithm guess x", 2, "berlekamp"),
        ("factor -f 7 -q x", 2, "unexpected argument"),
        ("factor -f 7 --crc normal --width 8 0x07", 2, "GF(2)"),
        ("factor -f 2 --crc normal 0x07", 2, "--width"),
        ("find -f 2 -d 8 --count 2", 2, "--random"),
        ("factor -f 2 --crc normal --width 8 x+1", 1, "one number"),
        ("factor -f 2 --crc normal --width 8 0x107", 1, "9 bits"),
        ("find -f 2 -d 0", 1, "degree"),
        ("factor -f 2", 0, "standard input holds no polynomial"),
    ] {
        let (code, output, complaints) = run(line, b"");
        assert!(
            code == expected_code && output.is_empty() && complaints.contains(cause),
            "{line}: {complaints}"
        );
    }
}

#[test]
fn a_line_is_answered_before_the_next_is_read() {
    let mut child = start("roots -f 7");
    let (mut input, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in [("x - 1\n", "x + 6: 1"), ("x - 2\r\n", "x + 5: 2")] {
        input.write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start("find -f 2 -d 60 --all");
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((&*first, output.status.code(), &*output.stderr), ("x^60 + x + 1", Some(0), &b""[..]));
}
