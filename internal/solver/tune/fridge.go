package tune

var fridge = Method{
	Name:        "fridge",
	Description: "Focused ridge: picks for each patient the t with the least estimated risk.",
	PerPatient:  true,
}
