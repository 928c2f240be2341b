// All that a step can call in the page, with `pageCall`. Arguments and results are JSON data.
export { readPath, runAndCopy } from './copy-value';
export { choose, guardClick, releaseGuard, survey } from './dom/aim';
export { assign, isChecked, selectContent, typedContent } from './dom/form-fields';
export { aimThroughFrame, inspectFrame } from './dom/frame-element';
export { readText } from './dom/read-text';
export { expectTraversal, untilTraversed } from './history';
export { readStorage, seedStorage, writeStorage } from './web-storage';
export { lookAndRead, untilLoaded } from './tracking/document-state';
export { setClock, startClock } from './tracking/move-time';
export { markSeen, unseenNotification } from './tracking/notifications';
export { watchForTexts } from './tracking/shown-text';
export { firedEvents } from './tracking/watch-events';
