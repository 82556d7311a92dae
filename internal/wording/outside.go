package wording

// Outside ends a message that would have quoted a file outside the repository,
// and OutsideHelp goes with it.
const (
	Outside     = "nclint quotes nothing from outside the repository or, without one, the working folder"
	OutsideHelp = "to see the details, use a copy of the file that lies inside"
)

// Withheld takes the place of any message about the text of such a file.
const Withheld = "something is wrong here, but " + Outside
