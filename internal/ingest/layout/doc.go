// Package layout guesses the shape of a table that no format explains. Its functions are pure: they see
// headings, first cells and which ids the annotations know, and never a file.
//
// The rules apply in this order. Ids that match the annotations count for more than any heading, and where
// two readings remain a function returns an error that names the flag which settles it.
//
//  1. The header ([Find]) is the first row that fills most of the table's width. A later row displaces it if it
//     heads the ids, or is all words or a series of names above numbers; a row of values does so only if they
//     are unlike those below. A comment straight above the data can be the header, and two rows make one where
//     the upper names groups of columns.
//  2. A header that is one cell short lacks the heading of the ids, as R writes it.
//  3. A table is one sample's ([Table.HoldsOneSample]) if it is narrow and a heading names a kind of value. It is
//     a matrix ([Table.LooksLikeMatrix]) if it is mostly numbers that no heading explains, and annotations
//     ([Table.LooksLikeAnnotations]) if its headings speak of samples, patients or clinical variables, unless
//     it is the only table and has genes too ([Table.HasGeneColumns]).
//  4. A table is long ([Table.FindLong]) if its headings name both features and samples, or if it has one kind of
//     value and two columns whose labels cross.
//  5. The ids ([Table.IDColumn]) are the first column, unless that is empty, numbers or groups the rows, or holds
//     measurements.
//  6. The samples lie ([SamplesInRows]) where the annotations' ids appear. Failing that, the corner's heading
//     decides, then ids from the usual catalogues, then gene symbols, then headings such as "age".
//  7. With samples in rows ([Table.SplitColumns]), columns of text, of ids and of clinical variables are
//     annotations. So are those at either end that are unlike the features ([Strangers]).
//  8. With samples in columns, headings such as S1.AVG_Signal name a sample and a quantitation
//     ([Table.SplitHeadings]), of which one is chosen ([Table.ChooseQuantitation]).
//  9. Otherwise a column is a sample ([ColumnJudge]) if the annotations name it or it continues their series.
//     Text and known properties of features are set aside; any other is judged by its place and its values.
//  10. Clinical variables straight under the header are annotations ([Table.AnnotationRows]). Totals and a read
//     counter's rows are not features ([SummaryRows]), nor are notes below the table ([IsFootnote]).
package layout
