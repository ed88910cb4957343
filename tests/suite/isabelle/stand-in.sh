#!/bin/sh
# A STAND-IN for `isabelle`. It is not Isabelle, and checks no proof: it writes the answers that a test asks for, in
# the words of templates/isabelle/check/Driver.ML.
#
# In the folder $STAND_IN it adds its arguments to `calls`, copies the last program's session to
# `session`, and reads:
#   answers, library-answers
#       lines `TEXT => ANSWER`, for a program and for the library. A step that holds TEXT gets
#       ANSWER, with \n between lines, and the others pass.
#   version, library, program
#       commands that run first, when it is asked for its version or to build one of the sessions.
set -eu

first() {
  # shellcheck source=/dev/null
  if [ -f "${STAND_IN:-}/$1" ]; then . "$STAND_IN/$1"; fi
}

if [ "$1" = version ]; then
  first version
  echo "Isabelle2025 (a stand-in)"
  exit
fi

call=$*
while [ $# -gt 1 ]; do
  if [ "$1" = -d ]; then folder=$2; fi
  shift
done
if [ "$1" = Endless ]; then exec sleep 600; fi
echo "$call" >> "$STAND_IN/calls"
grep -q "^session $1 " "$folder/ROOT"
mkdir -p "$USER_HOME/.isabelle/heaps/log"
touch "$USER_HOME/.isabelle/heaps/log/$1.db"
cd "$folder"
if [ "$1" = Vouchsafe ]; then
  answers=$STAND_IN/library-answers
  touch "$USER_HOME/.isabelle/heaps/$1"
  first library
else
  answers=$STAND_IN/answers
  rm -rf "$STAND_IN/session"
  cp -R "$folder" "$STAND_IN/session"
  first program
fi
touch "$answers"
awk -v answers="$answers" '
  $1 != "theory" {
    step = "steps/" $2
    answer = NF == 5 ? "theorem " $4 "\nas stated\noracles:" : "accepted"
    text = ""
    while ((getline line < (step ".text")) > 0) text = text line "\n"
    while ((getline line < answers) > 0)
      if (split(line, rule, " => ") == 2 && index(text, rule[1])) answer = rule[2]
    gsub(/\\n/, "\n", answer)
    if (answer != "nothing") printf "%s", answer > (step ".answer")
    close(answers); close(step ".text"); close(step ".answer")
  }' steps/plan
