# Prometheus rules. A counter appears only with its first event, which increase() cannot see;
# that is what each "unless ... offset" is for.
groups:
  - name: quorate
    rules:
      - alert: QuorateDown
        expr: >-
          up{job="quorate"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The server does not answer.
          runbook: docs/operations/runbooks.md#too-few-signers
      - alert: QuorateStoreBehindWitness
        expr: >-
          quorate_store_behind_witness == 1
        labels: {severity: critical}
        annotations:
          summary: The store has gone backwards, and signing has stopped.
          runbook: docs/operations/runbooks.md#store-behind-its-witness
      - alert: QuorateWitnessUnavailable
        expr: >-
          quorate_witness_unavailable == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Checkpoints cannot be written.
          runbook: docs/operations/runbooks.md#store-witness-or-key-store-away
      - alert: QuorateCannotSign
        expr: >-
          (increase(quorate_refusals_total{code=~"store_unavailable|store_tampered|key_store_unavailable|internal"}[5m]) > 0)
          or (quorate_refusals_total{code=~"store_unavailable|store_tampered|key_store_unavailable|internal"}
          unless quorate_refusals_total{code=~"store_unavailable|store_tampered|key_store_unavailable|internal"} offset 5m)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Requests fail on the server's side.
          runbook: docs/operations/runbooks.md#store-witness-or-key-store-away
      - alert: QuorateKeyMisuse
        expr: >-
          (increase(quorate_refusals_total{code=~"key_revoked|signer_set_deprecated|forbidden"}[10m]) > 0)
          or (quorate_refusals_total{code=~"key_revoked|signer_set_deprecated|forbidden"}
          unless quorate_refusals_total{code=~"key_revoked|signer_set_deprecated|forbidden"} offset 10m)
        labels: {severity: warning}
        annotations:
          summary: A revoked key, a retired set or a permission that a caller lacks was tried.
          runbook: docs/operations/runbooks.md#key-compromise
      - alert: QuorateSigningSurge
        expr: >-
          sum by (instance) (rate(quorate_signatures_total[5m]))
          > 5 * sum by (instance) (rate(quorate_signatures_total[1h] offset 10m)) + 1
        labels: {severity: warning}
        annotations:
          summary: Far more is being signed than usual.
          runbook: docs/operations/runbooks.md#key-compromise
      - alert: QuorateSequenceReuse
        expr: >-
          increase(quorate_refusals_total{code="sequence_conflict"}[10m]) > 10
        labels: {severity: warning}
        annotations:
          summary: Callers keep asking for sequences that are taken.
          runbook: docs/operations/runbooks.md#sequence-reuse
      - alert: QuorateReplayAttempt
        expr: >-
          (increase(quorate_refusals_total{action="epoch.reveal",code=~"invalid_signature|unknown_signer|commitment_mismatch"}[10m]) > 0)
          or (quorate_refusals_total{action="epoch.reveal",code=~"invalid_signature|unknown_signer|commitment_mismatch"}
          unless quorate_refusals_total{action="epoch.reveal",code=~"invalid_signature|unknown_signer|commitment_mismatch"} offset 10m)
        labels: {severity: warning}
        annotations:
          summary: A reveal carried signatures that were not made for it.
          runbook: docs/operations/runbooks.md#cross-market-replay
      - alert: QuorateLateUpdates
        expr: >-
          (increase(quorate_refusals_total{code=~"sequence_replayed|sequence_out_of_range|epoch_stale|reveal_too_late"}[10m]) > 0)
          or (quorate_refusals_total{code=~"sequence_replayed|sequence_out_of_range|epoch_stale|reveal_too_late"}
          unless quorate_refusals_total{code=~"sequence_replayed|sequence_out_of_range|epoch_stale|reveal_too_late"} offset 10m)
        labels: {severity: warning}
        annotations:
          summary: Updates are refused as late or out of order.
          runbook: docs/operations/runbooks.md#late-updates-refused
      - alert: QuoratePublishingStalled
        expr: >-
          sum by (market_id) (increase(quorate_reveals_total[5m])) == 0
          and sum by (market_id) (increase(quorate_reveals_total[1h])) > 10
        labels: {severity: critical}
        annotations:
          summary: A busy market has had no update for five minutes.
          runbook: docs/operations/runbooks.md#too-few-signers
      - alert: QuorateCertificateExpiring
        expr: >-
          quorate_tls_certificate_expiry_seconds - time() < 14 * 86400
        labels: {severity: warning}
        annotations:
          summary: The server's certificate ends within two weeks.
          runbook: docs/operations/runbooks.md#certificates
      - alert: QuorateCertificateNotLoaded
        expr: >-
          quorate_tls_reload_failing == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The TLS files on disk do not load.
          runbook: docs/operations/runbooks.md#certificates
      - alert: QuorateUnauditedRefusals
        expr: >-
          (increase(quorate_unaudited_refusals_total[10m]) > 0)
          or (quorate_unaudited_refusals_total
          unless quorate_unaudited_refusals_total offset 10m)
        labels: {severity: warning}
        annotations:
          summary: Some refusals have no audit row.
          runbook: docs/operations/runbooks.md#store-witness-or-key-store-away
      - alert: QuoratePaymentsUnfollowed
        expr: >-
          quorate_payments_unfollowed == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Solana's RPC node gives no answer about payments that are on their way.
          runbook: docs/operations/runbooks.md#payments-not-followed
      - alert: QuorateWebhookLate
        expr: >-
          quorate_webhook_delay_seconds > 900
        labels: {severity: warning}
        annotations:
          summary: An event has waited over 15 minutes for a webhook's receiver.
          runbook: docs/operations/runbooks.md#webhooks-not-delivered
      - alert: QuorateWebhookEventsDropped
        expr: >-
          increase(quorate_webhook_dropped_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A webhook's receiver will never get some events.
          runbook: docs/operations/runbooks.md#webhooks-not-delivered
