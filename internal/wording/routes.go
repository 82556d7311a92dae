package wording

// ClosesLoop ends the message of a change of routes that brings on rule active-loop.
const ClosesLoop = "; the routes then use every link of a loop, which needs routing: static"
