# For "promtool test rules". Each alert is quiet at 25 minutes, and fires after the fault at 31.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series: [{series: 'up{job="quorate"}', values: 1x30 0x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateDown, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateDown",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_store_behind_witness', values: 0x30 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateStoreBehindWitness, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateStoreBehindWitness",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_witness_unavailable', values: 0x30 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateWitnessUnavailable, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateWitnessUnavailable",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_refusals_total{code="key_store_unavailable"}', values: 1x30 2+1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateCannotSign, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateCannotSign",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_refusals_total{code="key_revoked"}', values: _x31 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateKeyMisuse, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateKeyMisuse",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_signatures_total', values: 0+1x30 1000+1000x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateSigningSurge, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateSigningSurge",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_refusals_total{code="sequence_conflict"}', values: 1x30 10+10x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateSequenceReuse, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateSequenceReuse",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_refusals_total{action="epoch.reveal",code="invalid_signature"}', values: _x31 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateReplayAttempt, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateReplayAttempt",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_refusals_total{code="epoch_stale"}', values: 1x30 2+1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateLateUpdates, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateLateUpdates",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_reveals_total{market_id="BTC_USD"}', values: 0+1x30 30x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuoratePublishingStalled, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuoratePublishingStalled",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_tls_certificate_expiry_seconds', values: 1211520x60}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateCertificateExpiring, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateCertificateExpiring",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_tls_reload_failing', values: 0x30 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateCertificateNotLoaded, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateCertificateNotLoaded",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_unaudited_refusals_total', values: _x31 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateUnauditedRefusals, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateUnauditedRefusals",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_payments_unfollowed', values: 0x30 1x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuoratePaymentsUnfollowed, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuoratePaymentsUnfollowed",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_webhook_delay_seconds{webhook="ops"}', values: 0x20 60+60x40}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateWebhookLate, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateWebhookLate",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
  - interval: 1m
    input_series: [{series: 'quorate_webhook_dropped_total{webhook="ops"}', values: 3x30 4x30}]
    alert_rule_test: [{eval_time: 25m, alertname: QuorateWebhookEventsDropped, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="QuorateWebhookEventsDropped",alertstate="firing"})', eval_time: 38m, exp_samples: [{value: 1}]}
