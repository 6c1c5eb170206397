//! Knowledge in the bit transmission protocol. Each message that gets through adds one level of
//! nested knowledge, and no more than one.
//!
//! The argument is the number of messages, which is 2 by default:
//!
//! ```sh
//! cargo run --example bit_transmission -- 10
//! ```

mod protocol;

use protocol::{knowledge, protocol};
use std::env;
use std::error::Error;
use temporal_tableaux::{Kl, Tableau};

const DEFAULT_MESSAGES: usize = 2;

fn main() -> Result<(), Box<dyn Error>> {
    let messages = match env::args().nth(1) {
        Some(argument) => argument.parse()?,
        None => DEFAULT_MESSAGES,
    };
    let mut tableau = Tableau::new(Kl);
    for depth in [messages, messages + 1] {
        let goal = knowledge(depth).eventually();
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
    let mut tableau = Tableau::new(Kl);
    for messages in 1..5 {
        let mut reaches =
            |depth| tableau.entails(protocol(messages), knowledge(depth).eventually());
        assert!(reaches(messages).is_valid());
        assert!(reaches(messages + 1).countermodel().is_some());
    }
}
