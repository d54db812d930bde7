rule_files:
  - ../../../src/packaging/share/prometheus/hddlog.rules.yml
evaluation_interval: 5m
tests:
  - interval: 5m
    input_series:
      - series: 'hddlog_drive_finding{device="sda",serial="A",rule="head-failed",severity="critical",subject="drive"}'
        values: '1x60'
      - series: 'hddlog_drive_finding{device="sdb",serial="B",rule="pending",severity="warning",subject="drive"}'
        values: '1x60'
      - series: 'hddlog_drive_finding{device="sdc",serial="C",rule="link-errors",severity="warning",subject="link"}'
        values: '1x60'
      - series: 'hddlog_drive_finding{device="sdd",serial="D",rule="reallocated",severity="note",subject="drive"}'
        values: '1x60'
      - series: 'hddlog_drive_verdict{device="sde"}'
        values: '3x60'
      - series: 'hddlog_finding{rule="array",severity="critical",subject="drive"}'
        values: '1x60'
      - series: 'hddlog_finding{rule="state",severity="note",subject="monitoring"}'
        values: '1x60'
      - series: 'hddlog_finding{rule="config",severity="note",subject="monitoring"}'
        values: '1x60'
      - series: hddlog_last_run_timestamp_seconds
        values: '0x60'
    alert_rule_test:
      - eval_time: 10m
        alertname: HddlogDriveCritical
        exp_alerts:
          - exp_labels: { device: sda, serial: A, rule: head-failed, severity: critical, subject: drive }
            exp_annotations: { summary: 'sda (serial A) is critical: head-failed' }
      - eval_time: 10m
        alertname: HddlogDriveWarning
        exp_alerts:
          - exp_labels: { device: sdb, serial: B, rule: pending, severity: warning, subject: drive }
            exp_annotations: { summary: 'sdb (serial B) has a warning: pending' }
      - eval_time: 10m
        alertname: HddlogLinkErrors
        exp_alerts:
          - exp_labels: { device: sdc, serial: C, rule: link-errors, severity: warning, subject: link }
            exp_annotations: { summary: 'Check the cable or backplane of sdc (serial C)' }
      - eval_time: 10m
        alertname: HddlogArray
        exp_alerts:
          - exp_labels: { rule: array, severity: critical, subject: drive }
            exp_annotations:
              { summary: 'An array or pool is degraded or has failed; run hddlog check on the host' }
      - eval_time: 10m
        alertname: HddlogOwnTrouble
        exp_alerts:
          - exp_labels: { rule: state, severity: warning, subject: monitoring }
            exp_annotations:
              { summary: 'hddlog has trouble of its own (state); run hddlog check on the host' }
      - eval_time: 2h
        alertname: HddlogCannotJudge
      - eval_time: 4h
        alertname: HddlogCannotJudge
        exp_alerts:
          - exp_labels: { device: sde, severity: warning }
            exp_annotations: { summary: 'hddlog cannot judge every drive; run hddlog check on the host' }
      - eval_time: 2h
        alertname: HddlogNotRunning
      - eval_time: 4h
        alertname: HddlogNotRunning
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'hddlog check has not run for three hours' }
