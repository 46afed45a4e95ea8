// What both kinds of slumping share.

/// The slope at which loose snow rests: 50°.
const REPOSE = 1.1917536;
