//! The same steps as `FrostBenchmark`. Arguments: warm-up rounds, rounds, milliseconds a round.
//! Prints the mean microseconds of a signature in each round, as a JSON list.

use frost::keys::{IdentifierList, KeyPackage, PublicKeyPackage};
use frost::round1::{NonceCommitment, SigningCommitments};
use frost::round2::SignatureShare;
use frost::{Error, Signature, SigningPackage};
use frost_ed25519 as frost;
use rand::rngs::OsRng;
use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

const MESSAGE: [u8; 32] = [7; 32];

fn over_the_wire(sent: &SigningCommitments) -> Result<SigningCommitments, Error> {
    Ok(SigningCommitments::new(
        NonceCommitment::deserialize(&sent.hiding().serialize()?)?,
        NonceCommitment::deserialize(&sent.binding().serialize()?)?,
    ))
}

fn sign(a: &KeyPackage, b: &KeyPackage, group: &PublicKeyPackage) -> Result<Signature, Error> {
    let (a_nonces, a_sends) = frost::round1::commit(a.signing_share(), &mut OsRng);
    let (b_nonces, b_sends) = frost::round1::commit(b.signing_share(), &mut OsRng);
    let (a_id, b_id) = (*a.identifier(), *b.identifier());
    let a_sees = BTreeMap::from([(a_id, a_sends), (b_id, over_the_wire(&b_sends)?)]);
    let b_sees = BTreeMap::from([(a_id, over_the_wire(&a_sends)?), (b_id, b_sends)]);
    let a_round = SigningPackage::new(a_sees, &MESSAGE);
    let b_round = SigningPackage::new(b_sees, &MESSAGE);
    let a_share = frost::round2::sign(&a_round, &a_nonces, a)?;
    let b_share = frost::round2::sign(&b_round, &b_nonces, b)?;
    let received = SignatureShare::deserialize(&b_share.serialize())?;
    // This verifies the signature too.
    frost::aggregate(
        &a_round,
        &BTreeMap::from([(a_id, a_share), (b_id, received)]),
        group,
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let numbers: Vec<u64> = std::env::args()
        .skip(1)
        .map(|text| text.parse())
        .collect::<Result<_, _>>()?;
    let [warm_up, rounds, round_ms] = numbers[..] else {
        return Err("usage: frost-peer WARM_UP_ROUNDS ROUNDS ROUND_MS".into());
    };
    let (shares, group) = frost::keys::generate_with_dealer(2, 2, IdentifierList::Default, OsRng)?;
    let keys: Vec<KeyPackage> = shares
        .into_values()
        .map(KeyPackage::try_from)
        .collect::<Result<_, _>>()?;

    let mut means = Vec::new();
    for round in 0..warm_up + rounds {
        let start = Instant::now();
        let mut signatures = 0.0;
        while start.elapsed() < Duration::from_millis(round_ms) {
            black_box(sign(&keys[0], &keys[1], &group)?);
            signatures += 1.0;
        }
        if round >= warm_up {
            means.push(start.elapsed().as_secs_f64() * 1e6 / signatures);
        }
    }
    println!("{means:?}");
    Ok(())
}
