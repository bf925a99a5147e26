// Starting Firefox, with no host in reach but this machine. `modules` holds node_modules.
import { createRequire } from "node:module";

export function launchFirefox(modules, executablePath) {
  const puppeteer = createRequire(`${modules}/`)("puppeteer-core");
  const extraPrefsFirefox = { "network.dns.disabled": true, "network.captive-portal-service.enabled": false };
  return puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox });
}
