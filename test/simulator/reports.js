// Reports of simulated drives, cut down to the lines that carry figures. The Linux rig has the real smartctl's.
import { identifyData, smartData, smartThresholds } from './ata-pages.js';

export const BANNER = 'smartctl 6.4 2015-06-04 r4109 [x86_64-linux] (local build)\n\n';

export const ATA_TEXT = `${BANNER}=== START OF INFORMATION SECTION ===
Device Model:     SIM  HD02T
Serial Number:    SIM0R1
LU WWN Device Id: 5 000000 a02000001
Firmware Version: SM01
User Capacity:    2,000,398,934,016 bytes [2.00 TB]
Sector Sizes:     512 bytes logical, 4096 bytes physical
Rotation Rate:    5400 rpm
Local Time is:    Sun Mar  1 14:00:00 2026 CET
SMART support is: Enabled

=== START OF READ SMART DATA SECTION ===
SMART overall-health self-assessment test result: PASSED

General SMART Values:
Self-test execution status:      ( 121)

ID# ATTRIBUTE_NAME          FLAG     VALUE WORST THRESH TYPE      UPDATED  WHEN_FAILED RAW_VALUE
  5 Reallocated_Sector_Ct   0x0033   199   198   140    Pre-fail  Always       -       11
  9 Power_On_Hours          0x0032   087   086   000    Old_age   Always       -       9876
194 Temperature_Celsius     0x0022   112   098   000    Old_age   Always       -       38 (Min/Max 17/52)
197 Current_Pending_Sector  0x0032   200   197   000    Old_age   Always       -       7

SMART Error Log Version: 1
ATA Error Count: 3
Error 3 occurred at disk power-on lifetime: 9870 hours (411 days + 6 hours)
  When the command that caused the error occurred, the device was active or idle.
  40 51 08 56 34 12 e1  Error: UNC 8 sectors at LBA = 0x01123456 = 17970262
  c8 00 08 50 34 12 e1 08   1d+02:03:04.005  READ DMA

SMART Self-test log structure revision number 1
# 1  Extended offline    Completed: read failure       90%      9871         17970262

SCT Status Version:                  3
SCT Version (vendor specific):       258 (0x0102)
Device State:                        Active (0)
Current Temperature:                    38 Celsius
Lifetime    Min/Max Temperature:     --/52 Celsius

Temperature Sampling Period:         1 minute
Temperature Logging Interval:        5 minutes
Min/Max recommended Temperature:      0/60 Celsius
Temperature History Size (Index):    6 (5)
   0    2026-03-01 13:35     ?  -
   1    2026-03-01 13:40    38  *******************
 ...    ..(  3 skipped).    ..  *******************
   5    2026-03-01 14:00    38  *******************

Device Statistics (GP Log 0x04)
  3  0x020  4               11~ Number of Reallocated Logical Sectors
  4  0x008  4                3  Number of Reported Uncorrectable Errors

Pending Defects log (GP Log 0x0c)
    0           17970262     9870
... (6 entries not shown)

SATA Phy Event Counters (GP Log 0x11)
0x0001  2        65535+ Command failed due to ICRC error
`;

export const SAS_TEXT = `${BANNER}=== START OF INFORMATION SECTION ===
Vendor:               SIM
Product:              HD600-SAS
Revision:             SM02
User Capacity:        600,127,266,816 bytes [600 GB]
Logical block size:   512 bytes
Rotation Rate:        10000 rpm
Serial number:        SIM0R2
SMART support is:     Enabled

=== START OF READ SMART DATA SECTION ===
SMART Health Status: OK
Current Drive Temperature:     41 C
Drive Trip Temperature:        65 C
Accumulated start-stop cycles:  52
Elements in grown defect list: 13
  number of hours powered up = 31234.52
read:   1000        2         3      1005          6      12345.678           4
Non-medium error count:       21

SMART Self-test log
# 1  Background long   Failed in segment -->       6   31200         764900874 [0x3 0x11 0x0]
# 2  Background short  Interrupted (bus reset ?)   -   31100                 - [-   -    -]

Background scan results log
  Status: no scans active
    Number of background scans performed: 9,  scan progress: 0.00%
    Number of background medium scans performed: 8
   1 4156:03  000000002d97720a  [3,11,0]   Require Write or Reassign Blocks command

relative target port id = 1
  phy identifier = 0
    attached device type: end device
    reason: power on
    negotiated logical link rate: phy enabled; 6 Gbps
    Invalid DWORD count = 12
    Loss of DWORD synchronization = 3
`;

const attribute = (id, name, value, string = `${value}`) => ({
  ...{ id, name, value: 100, worst: 99, thresh: 10 },
  flags: { value: 0x32 },
  raw: { value, string },
});

export const JSON_REPORTS = [
  {
    json_format_version: [1, 0],
    device: { name: '/dev/sda', protocol: 'ATA' },
    local_time: { time_t: 1772370000 },
    model_name: 'SIM HD08T',
    user_capacity: { bytes: 8001563222016 },
    logical_block_size: 512,
    rotation_rate: 7200,
    smart_status: { passed: true },
    ata_smart_attributes: {
      table: [
        attribute(9, 'Power_On_Hours', 120),
        attribute(194, 'Temperature_Celsius', 0x2d140022, '34 (Min/Max 20/45)'),
      ],
    },
    ata_sct_temperature_history: {
      sampling_period_minutes: 1,
      logging_interval_minutes: 2,
      size: 3,
      index: 2,
      table: [null, 34],
    },
    ata_device_statistics: {
      pages: [{ number: 1, table: [{ offset: 16, value: 120, flags: { string: 'V--- ' } }] }],
    },
    seagate_farm_log: {
      page_0_log_header: { farm_log_version: [4, 19] },
      page_1_drive_information: { number_of_heads: 2, poh: 31877, drive_recording_type: 'CMR' },
      page_3_error_statistics: {
        number_of_reallocated_sectors: 8,
        cum_lifetime_unrecoverable_by_head_1: { cum_lifetime_unrecoverable_read_unique: 5 },
        cum_lifetime_unrecoverable_by_head_0: { cum_lifetime_unrecoverable_read_unique: 0 },
      },
      page_4_environment_statistics: {
        curent_temp: 34,
        humidity: 383,
        current_12v_in_mv: 12034,
        current_5v_in_mv: 0,
      },
      page_5_reliability_statistics: { number_of_reallocated_sectors_by_head_1: 8 },
    },
  },
  {
    json_format_version: [1, 0],
    device: { name: '/dev/sdb', protocol: 'SCSI' },
    scsi_model_name: 'SIM HD06T-SAS',
    smart_status: { passed: false, scsi: { asc: 0x5d, ascq: 0x10 } },
    power_on_time: { hours: 14454, minutes: 3 },
    scsi_grown_defect_list: 666,
    scsi_error_counter_log: { read: { gigabytes_processed: '1.250', total_uncorrected_errors: 69 } },
    scsi_self_test_0: { code: { value: 1 }, result: { value: 0 }, power_on_time: { hours: 14450 } },
    seagate_farm_log: {
      log_header: { farm_log_version: 19 },
      drive_information: { number_of_heads: 1, power_on_hour: 14454 },
      environment_statistics: { current_temperature_celsius: 439 },
      head_information: { write_power_on_sec_0: 474248 },
    },
  },
];

const RULE = '-'.repeat(76);
const rows = (cells, width, offsetOf) =>
  Array.from(
    { length: Math.ceil(cells.length / width) },
    (_, i) => `${offsetOf(i * width)}: ${cells.slice(i * width, (i + 1) * width).join(' ')}`,
  );
const cellsOf = (bytes, pattern) => bytes.toString('hex').toUpperCase().match(pattern);

const inWords = (bytes) => [
  `    ${[...Array(10).keys()].map((column) => `    ${column}`).join('')}`,
  ...rows(cellsOf(Buffer.from(bytes).swap16(), /..../g), 10, (word) => String(word).padStart(3, '0')),
];
const inBytes = (bytes) => [
  `    ${[...'0123456789ABCDEF'].map((column) => ` +${column}`).join('')}`,
  ...rows(cellsOf(bytes, /../g), 16, (byte) => byte.toString(16).toUpperCase().padStart(3, '0')),
];
const section = (name, lines) => [`-- ${name} `.padEnd(76, '-'), ...lines, ''];

/** CrystalDiskInfo's text export. The string 'nvme' stands for such a drive. */
export function crystalDiskInfo(...drives) {
  const titles = drives.map((drive, i) => ` (0${i + 1}) ${drive.spec?.model ?? 'SIM NVME'}`);
  const sectionsOf = ({ spec }) =>
    spec
      ? [
          ...section('S.M.A.R.T.', [
            'ID Cur Wor Thr RawValues(6) Attribute Name',
            '05 100 100 _10 000000000000 Wiederzugewiesene Sektoren',
          ]),
          ...section('IDENTIFY_DEVICE', inWords(identifyData(spec))),
          ...section('SMART_READ_DATA', inBytes(smartData(spec))),
          ...section('SMART_READ_THRESHOLD', inBytes(smartThresholds(spec))),
        ]
      : [
          ...section('IDENTIFY_DEVICE', inWords(Buffer.alloc(512, 1))),
          ...section('SMART_NVME', inBytes(Buffer.alloc(512))),
        ];
  return [
    ...[RULE, 'CrystalDiskInfo 9.0.0 (C) 2008-2023', RULE, ''],
    ...section(
      'Disk List',
      titles.map((title) => `${title} : 24000.2 GB [0/0/0, pd1]`),
    ),
    ...drives.flatMap((drive, i) => [
      RULE,
      titles[i],
      RULE,
      '   Health Status : Très bon',
      '',
      ...sectionsOf(drive),
    ]),
  ].join('\n');
}
