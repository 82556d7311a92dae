package wording

// Declare starts the message of a fix that declares an unknown node.
const Declare = "declare "
