//! The bit transmission protocol over a lossy channel, with any number of acknowledgements.

use temporal_tableaux::{Formula, Kl};

/// What is known after `messages` deliveries. With none, the sender knows the bit. After one, the
/// receiver knows that the sender knows the bit, and so on in turns.
pub(crate) fn knowledge(messages: usize) -> Formula<Kl> {
    let mut known = Formula::<Kl>::atom("bit");
    for level in 0..=messages {
        let agent = if level % 2 == 0 { "sender" } else { "receiver" };
        known = known.known_by(agent);
    }
    known
}

/// The protocol with `messages` messages. The first carries the bit, and each later one
/// acknowledges the one before.
pub(crate) fn protocol(messages: usize) -> Formula<Kl> {
    let rules = (0..messages).flat_map(message_rules);
    knowledge(0) & Formula::conjunction(rules)
}

/// The rules for sending and delivering the message numbered `message`.
fn message_rules(message: usize) -> [Formula<Kl>; 5] {
    let sent = Formula::<Kl>::atom(format!("sent_{message}"));
    let delivered = Formula::<Kl>::atom(format!("delivered_{message}"));
    let content = knowledge(message);
    let sent_infinitely_often = sent.clone().eventually().always();
    [
        // An agent repeats the message for as long as it knows the content.
        sent.clone().iff(&content).always(),
        // The agent never forgets the content.
        content.clone().implies(content.next()).always(),
        // The channel invents nothing.
        delivered.clone().implies(&sent).always(),
        // The channel is fair: it does not lose every copy.
        sent_infinitely_often.implies(delivered.clone().eventually()),
        // After a delivery, the other agent knows the content.
        delivered.implies(knowledge(message + 1).next()).always(),
    ]
}
