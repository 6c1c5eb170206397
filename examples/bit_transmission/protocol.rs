//! The bit transmission protocol over a lossy channel, with any number of acknowledgements.

use temporal_tableaux::{Formula, Kl};

/// What `messages` deliveries establish: the sender knows the bit, the receiver knows that, the
/// sender knows that, and so on.
pub(crate) fn knowledge(messages: usize) -> Formula<Kl> {
    (0..=messages).fold(Formula::atom("bit"), |known, step| {
        known.known_by(if step % 2 == 0 { "sender" } else { "receiver" })
    })
}

/// The protocol with so many messages: the bit, its acknowledgement, an acknowledgement of that, …
pub(crate) fn protocol(messages: usize) -> Formula<Kl> {
    let rules = (0..messages).flat_map(|message| {
        let [sent, delivered] =
            ["sent", "delivered"].map(|event| Formula::<Kl>::atom(format!("{event}_{message}")));
        let before = knowledge(message);
        let after = knowledge(message + 1);
        [
            // A message is repeated for as long as its sender knows what it says, which is for ever.
            sent.clone().iff(&before).always(),
            before.clone().implies(before.next()).always(),
            // The channel invents nothing, and does not lose everything.
            delivered.clone().implies(&sent).always(),
            sent.eventually()
                .always()
                .implies(delivered.clone().eventually()),
            delivered.implies(after.next()).always(),
        ]
    });
    knowledge(0) & Formula::conjunction(rules)
}
