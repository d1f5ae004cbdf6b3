package tune

var pavRidge = Method{
	Name:        "pav-ridge",
	Description: "The same rule as pav, with the error bound for plain ridge regression.",
	PerPatient:  true,
}
