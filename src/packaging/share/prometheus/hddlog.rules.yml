groups:
  - name: hddlog
    rules:
      - alert: HddlogDriveCritical
        expr: hddlog_drive_finding{severity="critical"} == 1
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.device }} (serial {{ $labels.serial }}) is critical: {{ $labels.rule }}'
      - alert: HddlogDriveWarning
        expr: hddlog_drive_finding{severity="warning", subject!="link"} == 1
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.device }} (serial {{ $labels.serial }}) has a warning: {{ $labels.rule }}'
      - alert: HddlogLinkErrors
        expr: hddlog_drive_finding{severity="warning", subject="link"} == 1
        labels:
          severity: warning
        annotations:
          summary: 'Check the cable or backplane of {{ $labels.device }} (serial {{ $labels.serial }})'
      - alert: HddlogArray
        expr: hddlog_finding{rule="array", severity=~"warning|critical"} == 1
        annotations:
          summary: 'An array or pool is degraded or has failed; run hddlog check on the host'
      - alert: HddlogCannotJudge
        expr: hddlog_verdict == 3 or hddlog_drive_verdict == 3
        for: 3h
        labels:
          severity: warning
        annotations:
          summary: 'hddlog cannot judge every drive; run hddlog check on the host'
      - alert: HddlogOwnTrouble
        expr: max without (severity) (hddlog_finding{rule=~"state|history|notify"}) == 1
        labels:
          severity: warning
        annotations:
          summary: 'hddlog has trouble of its own ({{ $labels.rule }}); run hddlog check on the host'
      - alert: HddlogNotRunning
        expr: time() - hddlog_last_run_timestamp_seconds > 3 * 3600
        labels:
          severity: warning
        annotations:
          summary: 'hddlog check has not run for three hours'
