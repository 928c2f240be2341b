import './hooks';
import './parameter-types';

export type { StubbedWorld } from './world';
