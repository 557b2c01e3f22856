// Starts the browsers that are installed, with no way to reach anything but loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** The program that `variable` names, or else the first of `names` on PATH. */
function findProgram(variable, names) {
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? candidates.find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH; install it, or set ${variable} to it`);
  return found;
}

export function launchChromium(project, args = []) {
  return project.require('playwright-core').chromium.launch({
    executablePath: findProgram('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']),
    args: [
      ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update', '--no-proxy-server'],
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...args,
    ],
  });
}

/** Runs `use` on a page of a fresh context. An uncaught error in the page is thrown here. */
export async function withPage(browser, url, use, options = {}) {
  const page = await browser.newPage(options);
  try {
    const crash = once(page, 'pageerror').then(([error]) => Promise.reject(error));
    return await Promise.race([crash, page.goto(url).then(() => use(page))]);
  } finally {
    await page.close();
  }
}

const FIREFOX_SETTINGS = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'app.normandy.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.update.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
};

/** Playwright drives only its own build of Firefox, so this just shows `url` until `report` comes. */
export async function visitInFirefox(project, { url, report }, timeout) {
  const profile = mkdtempSync(project.at('firefox-'));
  const settings = Object.entries(FIREFOX_SETTINGS).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(path.join(profile, 'user.js'), settings.join(''));
  const firefox = spawn(
    findProgram('FIREFOX', ['firefox-esr', 'firefox']),
    ['--headless', '--no-remote', '--profile', profile, url],
    {
      stdio: 'ignore',
      env: {
        ...process.env,
        ...{ HOME: profile, MOZ_CRASHREPORTER_DISABLE: '1' },
        // With this, Firefox aborts rather than connect to another machine.
        MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1',
      },
    },
  );
  const ended = once(firefox, 'exit');
  const fail = (reason) => Promise.reject(new Error(`Firefox sent no report: ${reason}`));
  try {
    return await Promise.race([
      report,
      ended.then(([code, signal]) => fail(`it ended with ${signal ?? code}`)),
      setTimeout(timeout, `${timeout} ms passed`, { ref: false }).then(fail),
    ]);
  } finally {
    firefox.kill();
    await ended;
  }
}
