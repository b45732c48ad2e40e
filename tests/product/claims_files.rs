//! `verify --claims`.

use crate::support::Sandbox;

const CLAIM: &str = r#"[[claim]]
id = "skewed"
n = "3..4"
model = "nonsplit"
algorithm = "(min + 2*max) / 3"
rounds = 2
spread-at-most = "4/9"
"#;

#[test]
fn an_expected_counterexample_passes_and_a_missing_one_fails() {
    let sandbox = Sandbox::new();
    for (bound, expect, code, failures) in [
        ("4/9", "holds", 0, 0),
        ("0.44", "holds", 1, 2),
        ("0.44", "refuted", 0, 0),
        ("4/9", "refuted", 1, 2),
    ] {
        let claim = CLAIM.replace("4/9", bound);
        sandbox.write("claims.toml", format!("{claim}expect = '{expect}'"));
        sandbox.exits(code, "verify --claims claims.toml --junit junit.xml");

        let junit = sandbox.read("junit.xml");
        assert_eq!(junit.matches("<failure").count(), failures);
        sandbox.exits(0, "check nonsplit-out/report.json");
    }
}

#[test]
fn mistakes_name_their_line() {
    let sandbox = Sandbox::new();
    for (right, wrong, cause) in [
        (
            "spread-at-most",
            "spread-at-mots",
            "line 7: unknown key `spread-at-mots`; did you mean `spread-at-most`?",
        ),
        ("[[claim]]", "[[claims]]", "did you mean `claim`?"),
        ("[[claim]]", "[claim]", "double brackets"),
        ("rounds = 2", "", "needs the key `rounds`"),
        ("rounds = 2", "rounds = 2\nepsilon = 1", "line 7, `epsilon`"),
        ("rounds = 2", "rounds = 'n/2'", "line 6, `rounds`"),
        ("4/9", "1e999999999", "limit"),
        (CLAIM, "# nothing\n", "no [[claim]]"),
        (CLAIM, &CLAIM.repeat(2), "used twice"),
    ] {
        sandbox.write("claims.toml", CLAIM.replace(right, wrong));
        sandbox.refuses("verify --claims claims.toml", cause);
    }
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let sandbox = Sandbox::new();
    let report_of = |bytes: &[u8]| {
        sandbox.write("claims.toml", bytes);
        sandbox.json(0, "verify --claims claims.toml")
    };
    let windows = format!("\u{feff}# mine\r\n\r\n{}", CLAIM.replace('\n', "\r\n"));
    let utf16: Vec<u8> = format!("\u{feff}{CLAIM}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();

    let clean = report_of(CLAIM.as_bytes());
    assert_eq!(report_of(windows.as_bytes()), clean);
    assert_eq!(report_of(&utf16), clean);
}

#[test]
fn paths_start_from_the_file() {
    let sandbox = Sandbox::new();
    let claim = "[[claim]]\nid = 'ring'\nmodel = 'ring.txt'\nnonsplit-after = 1";
    sandbox.write("study/ring.txt", "a b\nb c\nc a\n");
    sandbox.write("study/claims.toml", claim);

    let report = sandbox.json(0, "verify --claims study/claims.toml");
    assert_eq!(report["claims"][0]["n"], 3);
}

#[test]
fn an_id_stays_text_and_inside_the_folder() {
    let sandbox = Sandbox::new();
    let claim = CLAIM.replace("\"skewed\"", "'../../<b>&\"x'");
    sandbox.write("claims.toml", claim);

    let command = "verify --claims claims.toml --out a/b --junit a/b/junit.xml";
    let report = sandbox.json(0, command);
    assert_eq!(report["claims"][0]["id"], "../../<b>&\"x");
    assert_eq!(sandbox.files("a/b").len(), 6);

    sandbox.exits(0, "render a/b --output page.html");
    for file in ["a/b/junit.xml", "page.html"] {
        let text = sandbox.read(file);
        assert!(text.contains("../../&#60;b&#62;&#38;&#34;x"), "{file}");
    }
}
