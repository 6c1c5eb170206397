//! Each message that gets through adds one level of knowledge, and no number of them adds more.
//!
//! `cargo run --example bit_transmission -- 10` uses ten messages.

mod protocol;

use protocol::{knowledge, protocol};
use temporal_tableaux::{Kl, Tableau};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let messages = std::env::args()
        .nth(1)
        .map_or(Ok(2), |count| count.parse())?;
    let mut tableau = Tableau::new(Kl);
    for goal in [messages, messages + 1].map(|depth| knowledge(depth).eventually()) {
        let validity = tableau.entails(protocol(messages), &goal);
        println!("{validity}: {goal}");
        if let Some(model) = validity.countermodel() {
            println!("{model}");
        }
    }
    Ok(())
}

#[test]
fn knowledge_grows_by_one_level_a_message() {
    for messages in 1..5 {
        let reaches = |depth| {
            Tableau::new(Kl)
                .entails(protocol(messages), knowledge(depth).eventually())
                .to_string()
        };
        assert_eq!(
            [reaches(messages), reaches(messages + 1)],
            ["valid", "invalid"]
        );
    }
}
