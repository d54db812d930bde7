import type { SectionData, SectionName } from '../../sections/registry.js';
import { defectsView } from './defects.js';
import { errorsView } from './errors.js';
import { farmView } from './farm.js';
import { gpesView } from './gpes.js';
import { infoView } from './info.js';
import { logsView } from './logs.js';
import { phyView } from './phy.js';
import { rawView } from './raw.js';
import { rebuildAssistView } from './rebuild-assist.js';
import { sctView } from './sct.js';
import { selfTestsView } from './selftests.js';
import { smartView } from './smart.js';
import { statsView } from './stats.js';
import { historyView, streamErrorsView } from './stream-errors.js';
import { tempsView } from './temps.js';
import type { View } from './view.js';

/** A new section does not compile until it has its line here. */
export const VIEWS: { [Name in SectionName]: View<SectionData[Name]> } = {
  info: infoView,
  gpes: gpesView,
  smart: smartView,
  errors: errorsView,
  selftests: selfTestsView,
  defects: defectsView,
  phy: phyView,
  rebuildAssist: rebuildAssistView,
  sct: sctView,
  stats: statsView,
  temps: tempsView,
  farm: farmView,
  logs: logsView,
  writeStreamErrors: streamErrorsView,
  readStreamErrors: streamErrorsView,
  history: historyView,
  raw: rawView,
};
