// A Debian package that carries its own Node, for this machine's architecture.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { saveBytecode } from './build.js';
import { ROOT } from './dependencies.js';
import { unpackFromNpm, workshop } from './workshop.js';

const NODE_MAJOR = 22;
/** @type {Record<string, string | undefined>} */
const ARCHITECTURES = { x64: 'amd64', arm64: 'arm64' };
const HOME = 'usr/lib/hddlog';

const RELOAD_UNITS =
  '#!/bin/sh\nset -e\nif [ -d /run/systemd/system ]; then systemctl daemon-reload || true; fi\n';
const STOP_TIMER =
  '#!/bin/sh\nset -e\nif [ "$1" = remove ] && [ -d /run/systemd/system ]; then systemctl disable --now hddlog-check.timer || true; fi\n';

/** @param {string} folder Where the package goes. */
export function buildDeb(folder) {
  const architecture = ARCHITECTURES[process.arch];
  if (process.platform !== 'linux' || !architecture)
    throw new Error('The Debian package is built on Linux, for x64 or arm64.');
  /** @type {(text: string) => { version: string, description: string }} */
  const parseManifest = JSON.parse;
  const { version, description } = parseManifest(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const node = unpackFromNpm(`node-linux-${process.arch}@${NODE_MAJOR}`);
  rmSync(workshop('deb'), { recursive: true });
  const stage = workshop('deb');

  const koffiBinary = `node_modules/@koromix/koffi-linux-${process.arch}`;
  const copies = {
    ...Object.fromEntries(
      [
        'bin',
        'dist/cli.cjs',
        'dist/html.cjs',
        'dist/load.cjs',
        'dist/probe.cjs',
        'dist/examples',
        'node_modules/koffi',
        koffiBinary,
      ].map((path) => [`${HOME}/${path}`, join(ROOT, path)]),
    ),
    [`${HOME}/node`]: join(node, 'bin/node'),
    'lib/systemd/system': join(ROOT, 'dist/share/systemd'),
    'usr/share/bash-completion/completions/hddlog': join(ROOT, 'dist/share/completions/hddlog.bash'),
    'usr/share/zsh/vendor-completions/_hddlog': join(ROOT, 'dist/share/completions/_hddlog'),
    'usr/share/fish/vendor_completions.d/hddlog.fish': join(ROOT, 'dist/share/completions/hddlog.fish'),
    'usr/share/hddlog/prometheus': join(ROOT, 'dist/share/prometheus'),
    'usr/share/doc/hddlog/docs': join(ROOT, 'docs'),
    'usr/share/doc/hddlog/README.md': join(ROOT, 'README.md'),
  };
  for (const [to, from] of Object.entries(copies)) cpSync(from, join(stage, to), { recursive: true });
  saveBytecode(join(stage, HOME, 'node'), join(stage, HOME, 'dist'));

  /** @type {(path: string, content: string | Buffer, mode?: number) => void} */
  const write = (path, content, mode = 0o644) => {
    mkdirSync(dirname(join(stage, path)), { recursive: true });
    writeFileSync(join(stage, path), content, { mode });
  };
  const licences = [
    join(ROOT, 'LICENSE'),
    join(ROOT, 'dist/THIRD-PARTY-LICENSES.txt'),
    join(ROOT, 'node_modules/koffi/LICENSE.txt'),
    join(node, 'LICENSE'),
  ];
  write('usr/share/doc/hddlog/copyright', licences.map((path) => readFileSync(path, 'utf8')).join('\n\n'));
  write('usr/share/man/man1/hddlog.1.gz', gzipSync(readFileSync(join(ROOT, 'dist/share/hddlog.1'))));
  write('usr/bin/hddlog', `#!/bin/sh\nexec /${HOME}/node /${HOME}/bin/hddlog.cjs "$@"\n`, 0o755);
  // The state directory outlives even a purge: the journal holds logs that exist nowhere else.
  write('DEBIAN/postinst', RELOAD_UNITS, 0o755);
  write('DEBIAN/postrm', RELOAD_UNITS, 0o755);
  write('DEBIAN/prerm', STOP_TIMER, 0o755);
  const control = {
    Package: 'hddlog',
    Version: version,
    Architecture: architecture,
    Maintainer: 'The hddlog contributors',
    Section: 'admin',
    Priority: 'optional',
    Depends: 'libc6 (>= 2.28), libstdc++6, libgcc-s1',
    Description: `${description}\n Brings its own Node.js. The hddlog-check timer is installed but not enabled.`,
  };
  write(
    'DEBIAN/control',
    Object.entries(control)
      .map(([field, value]) => `${field}: ${value}\n`)
      .join(''),
  );

  const path = join(folder, `hddlog_${version}_${architecture}.deb`);
  execFileSync('chmod', ['-R', 'u+w,go-w,a+rX', stage]);
  execFileSync('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z6', '--build', stage, path], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return path;
}
