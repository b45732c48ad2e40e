(** Prints [rooted], [nonsplit] and [product] on three processes, as engine_table.rs does. *)
From Coq Require Import String.
From Nonsplit Require Import Definitions.
Local Open Scope nat_scope.

(** Bit i of a graph's code stands for the i-th edge. *)
Definition edges := [(0, 1); (0, 2); (1, 0); (1, 2); (2, 0); (2, 1)].

Definition decode (code : nat) : graph := fun p q =>
  existsb (fun '(i, (a, b)) => Nat.testbit code i && (a =? p) && (b =? q)) (combine (seq 0 6) edges).

Definition digit (b : bool) : string := if b then "1" else "0".
Definition matrix (G : graph) : string :=
  String.concat "" (map (fun i => digit (edge G (i / 3) (i mod 3))) (seq 0 9)).

Definition graphs := map decode (seq 0 64).
Definition rows (G : graph) : list string := map (String.concat " ") (
  ["rooted"; matrix G; digit (rooted 3 G)] ::
  ["nonsplit"; matrix G; digit (nonsplit 3 G)] ::
  map (fun H => ["product"; matrix G; matrix H; matrix (product 3 G H)]) graphs)%string.

Local Open Scope string_scope.
Set Printing Depth 1000000.
Redirect "table" Eval vm_compute in map rows graphs.
