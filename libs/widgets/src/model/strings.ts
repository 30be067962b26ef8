const keys = (list: string): string[] => list.trim().split(/\s+/);

/** The translated strings that the browser code of the components on a model uses. */
export const STRINGS = keys(`
  dateFormat yes no loading saving error retry cancel discardTitle discard noValue
  invalid.number invalid.date invalid.time invalid.json invalid.hex invalid.choice
  moreChoices onePerLine file.choose file.download file.remove file.none addRow removeRow
  conflict.title conflict.text conflict.attribute conflict.theirs conflict.mine conflict.save
  operators.like operators.eq operators.starts operators.ends operators.gt operators.lt
  operators.on operators.before operators.after operators.le operators.ge operators.empty
  operators.notempty
  saved.name saved.save saved.delete saved.overwrite saved.confirmDelete saved.done saved.deleted
`);
