//! `verify --claims`.

use crate::support::Sandbox;

const CLAIM: &str = "[[claim]]\nid = \"skewed\"\nn = \"3..4\"\nmodel = \"nonsplit\"\nalgorithm = \"(min + 2*max) / 3\"\nrounds = 2\nspread-at-most = \"4/9\"\n";

#[test]
fn an_expected_counterexample_passes_and_a_missing_one_fails() {
    let sandbox = Sandbox::new();
    for (bound, expect, code) in [
        ("4/9", "holds", 0),
        ("0.44", "holds", 1),
        ("0.44", "refuted", 0),
        ("4/9", "refuted", 1),
    ] {
        sandbox.write(
            "claims.toml",
            format!("{}expect = '{expect}'", CLAIM.replace("4/9", bound)),
        );
        sandbox.exits(code, "verify --claims claims.toml --junit junit.xml");
        assert_eq!(
            sandbox.read("junit.xml").matches("<failure").count(),
            2 * code as usize
        );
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
        sandbox
            .write("claims.toml", CLAIM.replace(right, wrong))
            .refuses("verify --claims claims.toml", cause);
    }
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let sandbox = Sandbox::new();
    let utf16: Vec<u8> = format!("\u{feff}{CLAIM}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let saved = [
        CLAIM.into(),
        format!("\u{feff}# mine\r\n\r\n{}", CLAIM.replace('\n', "\r\n")).into(),
        utf16,
    ];
    let [clean, windows, wide] = saved.map(|bytes| {
        sandbox
            .write("claims.toml", bytes)
            .json(0, "verify --claims claims.toml")
    });
    assert!(clean == windows && clean == wide);
}

#[test]
fn paths_start_from_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("study/ring.txt", "a b\nb c\nc a\n").write(
        "study/claims.toml",
        "[[claim]]\nid = 'ring'\nmodel = 'ring.txt'\nnonsplit-after = 1",
    );
    assert_eq!(
        sandbox.json(0, "verify --claims study/claims.toml")["claims"][0]["n"],
        3
    );
}

#[test]
fn an_id_stays_text_and_inside_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "claims.toml",
        CLAIM.replace("\"skewed\"", "'../../<b>&\"x'"),
    );
    assert_eq!(
        sandbox.json(
            0,
            "verify --claims claims.toml --out a/b --junit a/b/junit.xml"
        )["claims"][0]["id"],
        "../../<b>&\"x"
    );
    assert_eq!(sandbox.files("a/b").len(), 6);
    sandbox.exits(0, "render a/b --output page.html");
    for file in ["a/b/junit.xml", "page.html"] {
        assert!(
            sandbox.read(file).contains("../../&#60;b&#62;&#38;&#34;x"),
            "{file}"
        );
    }
}
