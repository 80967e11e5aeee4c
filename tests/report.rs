//! `g2cert report`, with its page in headless Chromium.

use crate::batch::{QUICK, batch, json_lines};
use crate::support::{FIRST_THEOREM, Sandbox, lacks};
use serde_json::{Value, json};
use std::os::unix::fs::MetadataExt;

const MARKUP: &str = "</script><img src=x onerror=document.title=1>";

/// Uses the table as a visitor would.
const VISITOR: &str = r#"<script>
const find = (selector) => document.querySelector(selector);
const labels = () => [...document.querySelectorAll("td.label")].map((cell) => cell.textContent);
const type = (text) => { find("input").value = text; find("input").dispatchEvent(new Event("input")); };
const seen = { first: labels(), link: find("td.links a").getAttribute("href") };
const lines = (cell) => { const text = new Range(); text.selectNodeContents(cell.querySelector("summary") ?? cell); return text.getClientRects().length; };
seen.outcome_lines = Math.max(...[...document.querySelectorAll("td.outcome")].map(lines));
find("[id=next]").click();
seen.next = labels();
find("[data-sort=log_discriminant]").click();
seen.smallest = labels()[0];
find("[data-sort=log_discriminant]").click();
seen.largest = labels()[0];
type("ROW-10");
seen.found = labels();
type("");
find("[data-filter=proved]").click();
seen.proved = labels();
seen.images = document.images.length;
seen.requests = performance.getEntriesByType("resource").length;
seen.figures = [...document.querySelectorAll("figure")].map((figure) => figure.id);
</script>"#;

/// Leaves what a visitor saw as the whole body of the page.
const FAREWELL: &str = r#"<script>
document.body.textContent = "SEEN" + JSON.stringify(seen).replace(/[<>&]/g, (c) => "\\u00" + c.charCodeAt(0).toString(16)) + "SEEN";
</script>"#;

fn visit(sandbox: &Sandbox, page: &str, visitor: &str) -> Value {
    sandbox.write(
        "run/site/visit.html",
        page.replace("</body>", &format!("{visitor}{FAREWELL}</body>")),
    );
    let profile = format!("--user-data-dir={}", sandbox.path("profile").display());
    let address = format!("file://{}", sandbox.path("run/site/visit.html").display());
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
        "--window-size=700,900",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--dump-dom",
        &profile,
        &address,
    ];
    // Chromium refuses to run as root inside its sandbox.
    if sandbox.path("run").metadata().unwrap().uid() == 0 {
        arguments.push("--no-sandbox");
    }
    let dom = sandbox.run("chromium", &arguments).exits(0).stdout;
    serde_json::from_str(dom.split("SEEN").nth(1).expect(&dom)).expect(&dom)
}

/// The site of one proved curve, and of this many that were given no time.
fn site(open: usize) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let first = format!("label\teqn\n{MARKUP}\t{QUICK}\n");
    let row = |i: usize| format!("row-{i}\t[[{},0,0,0,0,0,1],[]]\n", 4 * i + 2);
    sandbox.write(
        "curves",
        first.clone() + &String::from_iter((0..open).map(row)),
    );
    batch(&sandbox, &["--twist-points", "--time-limit", "0"]).exits(0);
    sandbox.write("curves", first);
    batch(&sandbox, &["--twist-points"]).exits(0);
    sandbox
        .g2cert(&["report", "run"])
        .exits(0)
        .prints("run/site/index.html");
    let page = String::from_utf8(sandbox.read("run/site/index.html")).unwrap();
    (sandbox, page)
}

#[test]
fn the_table_searches_sorts_and_keeps_labels_as_text() {
    if lacks("chromium") {
        return;
    }
    let (sandbox, page) = site(102);
    let seen = visit(&sandbox, &page, VISITOR);
    assert_eq!(seen["first"][0], MARKUP);
    assert_eq!(seen["outcome_lines"], 1);
    assert_eq!(seen["next"], json!(["row-99", "row-100", "row-101"]));
    assert_eq!(
        (&seen["smallest"], &seen["largest"]),
        (&json!(MARKUP), &json!("row-101"))
    );
    assert_eq!(seen["found"], json!(["row-101", "row-100", "row-10"]));
    assert_eq!(seen["proved"], json!([MARKUP]));
    assert_eq!((&seen["images"], &seen["requests"]), (&json!(0), &json!(0)));
    assert_eq!(
        seen["figures"],
        json!(["times", "success", "twist-counts", "heights"])
    );
    assert!(
        sandbox
            .path("run/site")
            .join(seen["link"].as_str().unwrap())
            .is_file()
    );
}

#[test]
fn the_site_holds_each_proof_and_trusts_only_the_checker() {
    let (sandbox, page) = site(1);
    let mut result = json_lines(&sandbox, "run/results.jsonl").remove(0);
    let digest = result["digest"].as_str().unwrap().to_owned();
    let proof = String::from_utf8(sandbox.read(&format!("run/site/proofs/{digest}.html"))).unwrap();
    assert!(page.contains("<b>1 of 2 curves</b>") && proof.contains("Theorem"));
    for text in [&page, &proof] {
        assert!(!text.contains("<img") && !text.contains("http"));
    }
    sandbox
        .run(
            "g2cert-check",
            &[&format!("run/site/certificates/{digest}.cert")],
        )
        .exits(0);

    result["points"].as_array_mut().unwrap().pop();
    sandbox.write("run/results.jsonl", format!("{result}\n"));
    let answer = sandbox
        .g2cert(&["report", "run", "--json"])
        .exits(1)
        .complains("rat_pts")
        .json();
    assert_eq!(answer["invalid"], json!([MARKUP]));
    assert!(
        String::from_utf8(sandbox.read("run/site/index.html"))
            .unwrap()
            .contains("<b>0 of 1 curve</b>")
    );
    sandbox
        .g2cert(&["report", "absent"])
        .exits(2)
        .complains("results.jsonl");
}

#[test]
fn a_curve_has_a_plot_a_link_code_and_a_line_of_csv() {
    let sandbox = Sandbox::new();
    let rows = format!("6443.a.6443.1\t{FIRST_THEOREM}\n=1+1\t{FIRST_THEOREM}\ncusp\tx^5\n");
    sandbox.write("curves", rows);
    let printed = batch(&sandbox, &["--csv", "--time-limit", "3600"])
        .exits(0)
        .stdout;
    sandbox.g2cert(&["report", "run"]).exits(0);
    let read = |name: &str| String::from_utf8(sandbox.read(&format!("run/site/{name}"))).unwrap();
    assert_eq!(read("results.csv"), printed);
    let lines: Vec<&str> = printed.lines().collect();
    assert!(lines[1].starts_with(&format!("6443.a.6443.1,\"{FIRST_THEOREM}\",proved,11,")));
    assert!(lines[2].starts_with("'=1+1,") && lines[3].starts_with("cusp,,bad-input,"));
    // The paper's (−3 : 6 : 4).
    assert!(lines[1].contains("[-3,6,4]") && lines[1].contains("(-3/4, 3/32)"));

    let results = json_lines(&sandbox, "run/results.jsonl");
    let page = read(&format!(
        "proofs/{}.html",
        results[0]["digest"].as_str().unwrap()
    ));
    let address = "https://www.lmfdb.org/Genus2Curve/Q/6443/a/6443/1";
    assert!(page.contains("<h1>6443.a.6443.1, =1+1</h1>") && page.contains(address));
    if lacks("chromium") {
        return;
    }
    let visitor = r#"<script>
    const all = (selector) => [...document.querySelectorAll(selector)];
    const seen = {
      links: all("td.label a").map((link) => link.href),
      code: all("pre").map((code) => code.textContent),
      points: all("circle").map((point) => point.textContent),
      requests: performance.getEntriesByType("resource").length,
      // Each point is marked on the line that is drawn.
      on_curve: all("circle").every((point) => all("polyline").some((line) => {
        line.style.strokeWidth = 4;
        return line.isPointInStroke(new DOMPoint(point.cx.baseVal.value, point.cy.baseVal.value));
      })),
    };
    </script>"#;
    assert_eq!(
        visit(&sandbox, &read("index.html"), visitor)["links"],
        json!([address])
    );
    let seen = visit(&sandbox, &page, visitor);
    assert_eq!(seen["points"].as_array().unwrap().len(), 10);
    assert_eq!(
        (&seen["on_curve"], &seen["requests"]),
        (&json!(true), &json!(0))
    );
    assert_eq!(seen["code"].as_array().unwrap().len(), 5);
    for code in seen["code"].as_array().unwrap() {
        sandbox.write("pasted", code.as_str().unwrap());
        let read_back = sandbox.g2cert(&["batch", "pasted", "--dry-run"]);
        read_back.exits(0).prints(FIRST_THEOREM);
    }
}
