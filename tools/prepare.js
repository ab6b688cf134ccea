// Installs and builds whatever is out of date. It runs before anything is installed, so it uses only Node.
// The npm scripts call it themselves, because npm skips `prestart` and its like where scripts are turned off.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const dist = process.env.REDRESS_DIST || 'dist';
const stamp = join(dist, '.sources');
const generated = 'libs/api/src/generated';
const lock = '.nx/prepare.lock';
const lockStaleAfter = 10_000;
const parent = process.ppid;

const readOrEmpty = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

function fail(reason) {
  console.error(reason);
  process.exit(1);
}

/** Compares what is on disk with the lock file, so that an `npm install` by hand counts too. */
function isInstalled() {
  // npm writes this last.
  if (!fs.existsSync('node_modules/.package-lock.json')) return false;
  const { packages } = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    const manifest = readOrEmpty(join(folder, 'package.json'));
    return folder === '' || (manifest ? JSON.parse(manifest).version === version : optional);
  });
}

function* filesIn(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile() && !path.endsWith('.spec.ts')) yield path;
    else if (entry.isDirectory() && path !== generated && entry.name !== 'node_modules') yield* filesIn(path);
  }
}

/** Asking Nx whether anything changed takes seconds, and restoring from its cache rewrites the output. */
function fingerprint() {
  const settings = fs.readdirSync('.').filter((name) => /^(package|tsconfig|nx|rolldown|buf)\b.*\.\w+$/.test(name));
  const sources = ['apps', 'libs', 'proto', 'tools'].flatMap((folder) => [...filesIn(folder)]);
  const hash = createHash('sha256');
  for (const file of [...settings, ...sources].sort()) hash.update(`\0${file}\0`).update(fs.readFileSync(file));
  return hash.digest('hex');
}

const isBuilt = () =>
  readOrEmpty(stamp) === fingerprint() && fs.existsSync(generated) && fs.existsSync(join(dist, 'cli.js'));

/** The holder keeps touching the lock, so one that has not been touched for a while was left by a kill. */
async function takeLock() {
  fs.mkdirSync('.nx', { recursive: true });
  for (;;) {
    try {
      fs.writeFileSync(lock, '', { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    const touched = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    if (Math.abs(Date.now() - touched) > lockStaleAfter) fs.rmSync(lock, { force: true });
    await sleep(100 + Math.random() * 100);
  }
  setInterval(() => fs.writeFileSync(lock, ''), 1000).unref();
  process.on('exit', () => fs.rmSync(lock, { force: true }));
}

/** Shows the command's output only if it fails. */
async function run(activity, command, args, env) {
  console.error(`${activity}…`);
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  let interrupted = false;
  const interrupt = () => (interrupted ||= child.kill());
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  // npm signals only the shell between us, which then dies.
  setInterval(() => process.ppid === parent || interrupt(), 200).unref();

  const code = await new Promise((done) => child.on('close', done).on('error', (error) => fail(error.message)));
  if (interrupted) fail(`${activity} was interrupted.`);
  if (code !== 0) fail(`${Buffer.concat(output)}\n${activity} failed.`);
}

// The build needs the development dependencies, whatever NODE_ENV says.
const install = () => run('Installing dependencies', 'npm', ['ci', '--include=dev', '--include=optional']);

async function build() {
  const sources = fingerprint();
  const nx = join('node_modules/nx', JSON.parse(readOrEmpty('node_modules/nx/package.json')).bin.nx);
  fs.rmSync(stamp, { force: true });
  await run('Building', process.execPath, [nx, 'run', 'workspace:build', `--dist=${dist}`, '--output-style=static'], {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_ISOLATE_PLUGINS: 'false',
    NX_LOAD_DOT_ENV_FILES: 'false',
  });
  fs.chmodSync(join(dist, 'cli.js'), 0o755);
  fs.writeFileSync(stamp, sources);
}

// The build empties this folder.
if (!/^dist(-[\w-]+)?$/.test(dist)) fail(`REDRESS_DIST must be "dist" or "dist-NAME", not "${dist}".`);

if (!isInstalled() || !isBuilt()) {
  await takeLock();
  if (!isInstalled()) await install();
  if (!isBuilt()) await build();
}
