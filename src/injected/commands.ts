// All that a step can call in the page, with `pageCall`. Arguments and results are JSON data.
export { readPath, runAndCopy } from './copy-value';
export { choose } from './dom/choose';
export { offerToDriver } from './dom/chosen-control';
export { guardClick, releaseGuard } from './dom/click-guard';
export { listThings, surveyEach } from './dom/control-list';
export { draggedData, dropAt, endDrag, isDragUnheard, neverEndsDrags, tookDrop, watchDrag } from './dom/drag-watch';
export { expectChooser, giveFile, hasOpenedChooser } from './dom/file-inputs';
export { assignOption, assignValue, checkedState, selectContent, typedContent } from './dom/form-fields';
export { aimThroughFrame, inspectFrame } from './dom/frame-element';
export {
  chooseOption,
  selection,
  selectSearchText,
  startScrollingOptions,
  startSelecting,
  surveyOptions,
} from './dom/list-options';
export { readText, readTitle } from './dom/read-text';
export { pageText } from './dom/visible-text';
export { letPageDraw, scrollFurther, scrollToChosen, startScrollingPage } from './dom/scrolling';
export { revealShadowRoots, takeUnaskedHosts } from './dom/shadow-roots';
export { inspectCandidate, survey } from './dom/survey';
export { setTestIds } from './dom/test-ids';
export { expectTraversal, untilTraversed } from './history';
export { readStorage, seedStorage, writeStorage } from './web-storage';
export { lookAndRead, untilLoaded } from './tracking/document-state';
export { setClock } from './tracking/document-clock';
export { startClock } from './tracking/move-time';
export { followRefresh } from './tracking/refresh';
export { watchForTexts } from './tracking/shown-text';
export { firedEvents } from './tracking/watch-events';
