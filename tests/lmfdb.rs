//! Labels and addresses of the LMFDB, with a server on the loopback interface in its place.

use crate::support::{FIRST_THEOREM, FIRST_THEOREM_POINTS, Run, Sandbox, point_set};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

const LABEL: &str = "6443.a.6443.1";

/// Gives every request the same answer.
struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    fn answering(status: u16, body: impl ToString) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let (log, body) = (Arc::clone(&requests), body.to_string());
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                log.lock().unwrap().extend(head.into_iter().next());
                let head = format!("HTTP/1.1 {status} -\r\nContent-Length: {}", body.len());
                write!(&stream, "{head}\r\nConnection: close\r\n\r\n{body}").ok();
            }
        });
        Self { address, requests }
    }

    fn with_row(label: &str, equation: &str) -> Self {
        let row = json!({"id": 1, "label": label, "eqn": equation});
        Self::answering(200, json!({"table": "g2c_curves", "data": [row]}))
    }

    fn run(&self, sandbox: &Sandbox, arguments: &[&str]) -> Run {
        let mut command = sandbox.command("g2cert", arguments);
        for proxy in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        Run::of(
            command
                .env("G2CERT_LMFDB_URL", &self.address)
                .env("G2CERT_OFFLINE", "0"),
        )
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

#[test]
fn a_label_is_fetched_once_and_then_cached() {
    let (sandbox, server) = (Sandbox::new(), Server::with_row(LABEL, FIRST_THEOREM));
    let result = server
        .run(&sandbox, &["prove", LABEL, "--json"])
        .exits(0)
        .json();
    assert_eq!(result["label"], LABEL);
    assert_eq!(point_set(&result["points"]), FIRST_THEOREM_POINTS.into());
    let query = "/api/g2c_curves/?label=6443.a.6443.1&_format=json&_fields=label,eqn";
    assert_eq!(server.requests(), [format!("GET {query} HTTP/1.1")]);

    let page = "https://www.lmfdb.org/Genus2Curve/Q/6443/a/6443/1";
    server
        .run(&sandbox, &["prove", page, "--time-limit", "0"])
        .exits(3)
        .prints("y^2 + y = x^5 - x^4 - 2x^3 + x^2 + x");
    sandbox.write("curves", format!("{page}\n{LABEL}\n"));
    let row = format!("{LABEL}\t{FIRST_THEOREM}\n");
    let dry_run = ["batch", "curves", "--dry-run"];
    server
        .run(&sandbox, &dry_run)
        .exits(0)
        .prints(&row.repeat(2));
    assert_eq!(server.requests().len(), 1);

    // A damaged cache is not believed.
    let host = server.address["http://".len()..].replace(':', "_");
    sandbox.write(&format!("cache/g2cert/{host}/{LABEL}"), "x^5 + 1");
    server
        .run(&sandbox, &dry_run)
        .exits(0)
        .prints(&row.repeat(2));
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn a_wrong_answer_gives_no_curve() {
    for (server, cause) in [
        (Server::answering(200, json!({"data": []})), "has no curve"),
        (
            Server::with_row("169.a.169.1", FIRST_THEOREM),
            "has no curve",
        ),
        (Server::with_row(LABEL, "x^5 + 1"), "discriminant"),
        (Server::answering(200, "<html>Are you human?"), "captcha"),
        (Server::answering(200, " ".repeat(2 << 20)), "limit"),
        (Server::answering(503, ""), "503"),
    ] {
        let sandbox = Sandbox::new();
        server
            .run(&sandbox, &["prove", LABEL])
            .exits(2)
            .complains(cause);
        assert!(!sandbox.path("cache").exists());
    }
}

#[test]
fn the_server_is_spared() {
    let sandbox = Sandbox::new();
    let labels: String = (1..=102).map(|n| format!("1.a.1.{n}\n")).collect();
    sandbox.write("curves", labels);
    let dry_run = ["batch", "curves", "--dry-run"];
    let broken = Server::answering(503, "");
    broken.run(&sandbox, &dry_run).exits(2);
    assert_eq!(broken.requests().len(), 1);
    let empty = Server::answering(200, json!({"data": []}));
    empty
        .run(&sandbox, &dry_run)
        .exits(2)
        .complains("100 labels");
    assert_eq!(empty.requests().len(), 100);

    sandbox.write("database", "a\tx^5 + 1");
    let unasked = Server::with_row(LABEL, FIRST_THEOREM);
    for curve in [
        &["prove", LABEL, "--database", "database"][..],
        &["prove", "6443.a"],
    ] {
        unasked.run(&sandbox, curve).exits(2);
    }
    assert!(unasked.requests().is_empty());
}

#[test]
fn offline_it_says_what_to_do() {
    let (sandbox, server) = (Sandbox::new(), Server::with_row(LABEL, FIRST_THEOREM));
    let mut command = sandbox.command("g2cert", &["prove", LABEL]);
    Run::of(command.env("G2CERT_LMFDB_URL", &server.address))
        .exits(2)
        .complains("G2CERT_OFFLINE")
        .complains("/Genus2Curve/Q/6443/a/6443/1")
        .complains("--database FILE");
    assert!(server.requests().is_empty());
}
