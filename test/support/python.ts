import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The interpreter of a virtual environment that has these packages, which the first call installs under `.cache/`. */
export function pythonWith(...packages: string[]) {
  const folder = join(__dirname, '../../.cache/python', packages.join('-').replace(/[^\w.]+/g, '-'));
  const [python, stamp] = [join(folder, 'bin/python'), join(folder, 'installed')];
  if (!existsSync(stamp)) {
    execFileSync('python3', ['-m', 'venv', '--clear', folder], { stdio: 'inherit' });
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...packages], {
      stdio: 'inherit',
    });
    writeFileSync(stamp, '');
  }
  return python;
}
