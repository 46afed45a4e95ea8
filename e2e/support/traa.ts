// A module of its own, so that the development server finds three.js's addon for a test.
export { traa } from 'three/addons/tsl/display/TRAANode.js';
