import { installDebianPackages, requireRoot } from '../packages.js';
import { findChromium } from './browser.js';

export function setup() {
  if (findChromium()) return;
  requireRoot();
  installDebianPackages(['chromium', 'fonts-inter']);
}
