import { useUrlParam } from "../../../state/route";
import { useUrlNumber } from "../params";
import { MOST_SEED, MOST_STUDENTS } from "./class";
import { Desk } from "./Desk";
import { Student } from "./Student";
import "./exercises.css";

/** A link that names a student opens that student's sheet, and any other the lecturer's desk. */
export function Exercises() {
  const [named] = useUrlParam("student");
  const seed = useUrlNumber("seed", 1, 0, MOST_SEED).value;
  const student = useUrlNumber("student", 1, 1, MOST_STUDENTS).value;
  return named ? <Student key={`${seed} ${student}`} seed={seed} student={student} /> : <Desk />;
}
