// Linux does not export its MegaRAID and Smart Array headers, so the structures are cut from its source.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { commandLayout, IDENTIFY_SIZE, TYPES } from '../../../native-shims/linux/raid/ciss-commands.js';
import * as ciss from '../../../native-shims/linux/raid/ciss-replies.js';
import { DCMD, FRAME, packetLayout, PASS_THROUGH } from '../../../native-shims/linux/raid/megaraid-frames.js';
import * as megaraid from '../../../native-shims/linux/raid/megaraid-replies.js';
import { layoutAssertions, rejectedBy } from '../layouts.js';
import { workshop } from '../packages.js';

const WANTED = {
  'megaraid/megaraid_sas.h': [
    ...['megasas_sge32', 'megasas_sge64', 'megasas_sge_skinny', 'megasas_sgl', 'megasas_header'],
    ...['megasas_pthru_frame', 'megasas_dcmd_frame', 'megasas_iocpacket'],
    ...['MR_PD_ADDRESS', 'MR_PD_REF', 'MR_PD_DDF_TYPE', 'MR_PROGRESS', 'MR_PD_PROGRESS', 'MR_PD_INFO'],
  ],
  'hpsa_cmd.h': ['ext_report_lun_entry', 'bmic_identify_physical_device'],
};

const PREAMBLE = `#include <linux/ioctl.h>
#include <linux/types.h>
#include <sys/uio.h>
typedef __u8 u8; typedef __u16 u16; typedef __u32 u32; typedef __u64 u64;
#define __packed __attribute__((packed))`;

const header = join(workshop('linux'), 'raid-structures.h');

beforeAll(() => {
  if (existsSync(header)) return;
  const archive = readdirSync('/usr/src').findLast((name) => /^linux-source-.*\.tar\.xz$/.test(name));
  const paths = Object.keys(WANTED).map((file) => `${archive.replace('.tar.xz', '')}/drivers/scsi/${file}`);
  const source = execFileSync('tar', ['-xOf', join('/usr/src', archive), '--occurrence', ...paths], {
    encoding: 'latin1',
  });
  const definition = (name) => new RegExp(`^(struct|union)\\s+${name} \\{[^]*?^\\}.*`, 'm').exec(source)[0];
  const constants = source.match(/^#define (MAX_IOCTL_SGE|MEGASAS_IOC_FIRMWARE)\s.*/gm);
  writeFileSync(
    header,
    [PREAMBLE, ...constants, ...Object.values(WANTED).flat().map(definition), ''].join('\n'),
  );
});

const offsets = (type, members, renamed = {}) =>
  Object.entries(members).map(
    ([name, offset]) => `__builtin_offsetof(struct ${type}, ${renamed[name] ?? name}) == ${offset}`,
  );

const packetAssertions = ({ packet, segment, request }) => [
  ...layoutAssertions('struct megasas_iocpacket', packet),
  ...layoutAssertions('struct iovec', segment),
  `MEGASAS_IOC_FIRMWARE == ${request}`,
];

const within = (parent, names) => names.map((name) => [name, `${parent}.${name}`]);

const commandAssertions = ({ command, request }) => [
  ...layoutAssertions(
    'IOCTL_Command_struct',
    command,
    Object.fromEntries([
      ...within('Request', ['CDBLen', 'Type', 'Timeout', 'CDB']),
      ...within('error_info', [
        'ScsiStatus',
        'SenseLen',
        'CommandStatus',
        'ResidualCnt',
        'MoreErrInfo',
        'SenseInfo',
      ]),
    ]),
  ),
  `CCISS_PASSTHRU == ${request}`,
];

const CISS_HEADERS = ['linux/cciss_ioctl.h'];

describe.each([
  ['64-bit', ['gcc', '-m64'], 8],
  ['32-bit', ['gcc', '-m32'], 4],
])('as the compiler has it, %s:', (_, compiler, pointerSize) => {
  test("MegaRAID's packet, frames and replies", () => {
    const assertions = [
      ...packetAssertions(packetLayout(pointerSize)),
      ...offsets('megasas_pthru_frame', { ...FRAME, ...PASS_THROUGH }),
      ...offsets('megasas_dcmd_frame', { ...FRAME, ...DCMD }),
      ...offsets('MR_PD_ADDRESS', megaraid.LIST_ENTRY, { slotNumber: 'mrPdAddress.slotNumber' }),
      ...offsets('MR_PD_INFO', megaraid.INFO),
      `sizeof(struct MR_PD_ADDRESS) == ${megaraid.LIST_ENTRY_SIZE}`,
      `sizeof(struct MR_PD_INFO) == ${megaraid.INFO_SIZE}`,
    ];
    expect(rejectedBy(compiler, [header], assertions)).toEqual([]);
  });

  test("Smart Array's command and replies", () => {
    const types = Object.entries({ none: 'XFER_NONE', out: 'XFER_WRITE', in: 'XFER_READ' }).map(
      ([direction, name]) => `(${name} << 6 | ATTR_SIMPLE << 3 | TYPE_CMD) == ${TYPES[direction]}`,
    );
    expect(
      rejectedBy(compiler, CISS_HEADERS, [...commandAssertions(commandLayout(pointerSize)), ...types]),
    ).toEqual([]);
    const replies = [
      ...offsets('ext_report_lun_entry', ciss.LIST_ENTRY),
      ...offsets('bmic_identify_physical_device', ciss.IDENTIFY),
      `sizeof(struct ext_report_lun_entry) == ${ciss.LIST_ENTRY_SIZE}`,
      `sizeof(struct bmic_identify_physical_device) == ${IDENTIFY_SIZE}`,
    ];
    expect(rejectedBy(compiler, [header], replies)).toEqual([]);
  });
});

test('the comparison notices the wrong width', () => {
  expect(rejectedBy(['gcc', '-m32'], [header], packetAssertions(packetLayout(8)))).toContain(
    'sizeof(struct megasas_iocpacket) == 404',
  );
  expect(rejectedBy(['gcc', '-m32'], CISS_HEADERS, commandAssertions(commandLayout(8)))).toContain(
    'sizeof(IOCTL_Command_struct) == 88',
  );
});
