package tune

var pav = Method{
	Name: "pav",
	Description: "Personalized adaptive validation (PAV): picks t for each patient, " +
		"by comparing their predictions across all values of t.",
	PerPatient: true,
}
