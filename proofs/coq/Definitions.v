(** The model of "Amortized Averaging Algorithms for Approximate Consensus"
    (Charron-Bost, Függer, Nowak). Processes are 0 .. n-1; values are rational. *)
From Coq Require Export Arith Bool List QArith Qminmax Qround.
Export ListNotations.
Open Scope Q_scope.

Definition lowest (l : list Q) : Q := fold_right Qmin (hd 0 l) l.
Definition highest (l : list Q) : Q := fold_right Qmax (hd 0 l) l.
Definition pow (a : Q) (k : nat) : Q := a ^ Z.of_nat k.
(** The least natural L with a <= 2^L: see [ceil_log2_spec]. *)
Definition ceil_log2 (a : Q) : nat := Z.to_nat (Z.log2_up (Qceiling a)).
(** The least natural L with a <= L * b: see [ceil_div_spec]. *)
Definition ceil_div (a b : nat) : nat := (a + b - 1) / b.

(** * Graphs *)

Definition graph := nat -> nat -> bool.
(** q hears p. Graphs are read only through [edge], so each has every self-loop. *)
Definition edge (G : graph) (p q : nat) : bool := (p =? q)%nat || G p q.
(** [G k] is the graph of round k >= 1. *)
Definition pattern := nat -> graph.
Definition model := graph -> Prop.
Definition follows (N : model) (G : pattern) : Prop := forall k, N (G (S k)).

Section Processes.
Variable n : nat.

Definition processes : list nat := seq 0 n.
Definition in_neighbors (G : graph) (p : nat) := filter (fun q => edge G q p) processes.

(** G first, then H. *)
Definition product (G H : graph) : graph :=
  fun p q => existsb (fun r => edge G p r && edge H r q) processes.

(** The product of the graphs of rounds k+1 .. k+K. *)
Fixpoint block (G : pattern) (k K : nat) : graph :=
  match K with
  | O => fun _ _ => false
  | S K' => product (block G k K') (G (S (k + K')))
  end.

Inductive reaches (G : graph) (p : nat) : nat -> Prop :=
| reaches_self : reaches G p p
| reaches_edge q r : reaches G p q -> (q < n)%nat -> edge G q r = true -> reaches G p r.

Definition Rooted : model := fun G =>
  exists r, (r < n)%nat /\ forall p, (p < n)%nat -> reaches G r p.
Definition Nonsplit : model := fun G =>
  forall p q, (p < n)%nat -> (q < n)%nat ->
  exists r, (r < n)%nat /\ edge G r p = true /\ edge G r q = true.
Definition K_nonsplit (K : nat) (N : model) : Prop :=
  forall G, follows N G -> Nonsplit (block G 0 K).

(** The computable forms: see [rooted_spec] and [nonsplit_spec]. *)
Definition rooted (G : graph) : bool :=
  existsb (fun r => forallb (edge (block (fun _ => G) 0 (n - 1)) r) processes) processes.
Definition nonsplit (G : graph) : bool :=
  forallb (fun p => forallb (fun q =>
    existsb (fun r => edge G r p && edge G r q) processes) processes) processes.

(** * Executions *)

Definition values := nat -> Q.
(** [x k p] is p's value at the end of round k; [x 0] holds the inputs. *)
Definition execution := nat -> values.

Definition minimum (x : values) : Q := lowest (map x processes).
Definition maximum (x : values) : Q := highest (map x processes).
Definition spread (x : values) : Q := maximum x - minimum x.
Definition within (a b : Q) (x : values) : Prop := forall p, (p < n)%nat -> a <= x p <= b.
Definition valid (input x : values) : Prop := within (minimum input) (maximum input) x.

(** Deciding in round T, or in any later one, gives eps-agreement and validity. *)
Definition agrees_by (eps : Q) (T : nat) (x : execution) : Prop :=
  forall k, (T <= k)%nat -> spread (x k) <= eps /\ valid (x O) (x k).

Definition contracts (alpha : Q) (x : execution) : Prop :=
  forall k, spread (x (S k)) <= alpha * spread (x k).

(** Stated of executions, so it covers every rule. Averaging is [safe 0]. *)
Definition safe (rho : Q) (G : pattern) (x : execution) : Prop :=
  forall k p, (p < n)%nat ->
  let heard := map (x k) (in_neighbors (G (S k)) p) in
  let m := lowest heard in
  let M := highest heard in
  rho * M + (1 - rho) * m <= x (S k) p <= (1 - rho) * M + rho * m.

(** * Amortized algorithms, with macro-rounds of B rounds *)

(** The graph of macro-round l >= 1 is the product of those of rounds (l-1)B+1 .. lB. *)
Definition macro_pattern (B : nat) (G : pattern) : pattern := fun l => block G ((l - 1) * B) B.

(** Values change only at the ends of macro-rounds, and there rho-safely for their graphs. *)
Definition amortized_safe (rho : Q) (B : nat) (G : pattern) (x : execution) : Prop :=
  (forall l j p, (j < B)%nat -> (p < n)%nat -> x (l * B + j)%nat p == x (l * B)%nat p) /\
  safe rho (macro_pattern B G) (fun l => x (l * B)%nat).

(** How many of rounds k+1 .. k+K have a rooted graph. *)
Definition rooted_rounds (G : pattern) (k K : nat) : nat :=
  length (filter (fun i => rooted (G i)) (seq (S k) K)).

(** At least R rounds of each macro-round are rooted. The others have any graph. *)
Definition partly_rooted (R B : nat) (G : pattern) : Prop :=
  forall l, (R <= rooted_rounds G (l * B) B)%nat.

(** * All deterministic algorithms *)

(** All that a process can know, with names and history. *)
Inductive view := Input (p : nat) (v : Q) | Heard (p : nat) (messages : list view).
Definition algorithm := view -> Q.

Fixpoint view_of (G : pattern) (input : values) (k p : nat) : view :=
  match k with
  | O => Input p (input p)
  | S k' => Heard p (map (view_of G input k') (in_neighbors (G k) p))
  end.

Definition run (A : algorithm) (G : pattern) (input : values) : execution :=
  fun k p => match k with O => input p | S _ => A (view_of G input k p) end.

(** In the model N, A stays in the range of the inputs and is alpha-contracting. *)
Definition contracting_in (N : model) (alpha : Q) (A : algorithm) : Prop :=
  forall G input, follows N G -> within 0 1 input ->
  (forall k, valid input (run A G input k)) /\ contracts alpha (run A G input).

(** * Algorithm 4, with a rounding function on its update *)

Record state := { x_of : Q; m_of : Q; M_of : Q }.
Definition reset (v : Q) : state := {| x_of := v; m_of := v; M_of := v |}.

Fixpoint state_of (round : Q -> Q) (G : pattern) (input : values) (k p : nat) : state :=
  match k with
  | O => reset (input p)
  | S k' =>
    let before := state_of round G input k' in
    let messages := map (fun q => (m_of (before q), M_of (before q))) (in_neighbors (G k) p) in
    let m := lowest (map fst messages) in
    let M := highest (map snd messages) in
    if (k mod (n - 1) =? 0)%nat then reset (round ((m + M) / 2))
    else {| x_of := x_of (before p); m_of := m; M_of := M |}
  end.

Definition rounded_midpoint (round : Q -> Q) (G : pattern) (input : values) : execution :=
  fun k p => x_of (state_of round G input k p).
Definition amortized_midpoint := rounded_midpoint (fun v => v).

(** [den] is the paper's Q, a name that Coq gives to the rationals; [z # den] is z/den. *)
Inductive direction := Down | Up.
Definition quantize (d : direction) (den : positive) (v : Q) : Q :=
  match d with
  | Down => Qfloor (v * (Zpos den # 1)) # den
  | Up => Qceiling (v * (Zpos den # 1)) # den
  end.
Definition quantized_midpoint d den := rounded_midpoint (quantize d den).
Definition on_grid (den : positive) (x : values) : Prop :=
  forall p, (p < n)%nat -> exists z, x p == z # den.

End Processes.

(** * Coin tosses *)

(** Every outcome of T tosses, once: see [tosses_spec]. Heads is [true]. *)
Fixpoint tosses (T : nat) : list (list bool) :=
  match T with
  | O => [[]]
  | S T' => map (cons true) (tosses T') ++ map (cons false) (tosses T')
  end.

(** The chance of one outcome, and of an event, if the coin shows heads with chance rho. *)
Definition weight (rho : Q) (l : list bool) : Q :=
  fold_right Qmult 1 (map (fun heads : bool => if heads then rho else 1 - rho) l).
Definition chance (rho : Q) (T : nat) (event : list bool -> bool) : Q :=
  fold_right Qplus 0 (map (weight rho) (filter event (tosses T))).

Fixpoint starts_with_heads (k : nat) (l : list bool) : bool :=
  match k, l with
  | O, _ => true
  | S k', true :: l' => starts_with_heads k' l'
  | S _, _ => false
  end.

(** Somewhere in l are k heads in a row: see [has_run_spec]. *)
Fixpoint has_run (k : nat) (l : list bool) : bool :=
  starts_with_heads k l || match l with [] => false | _ :: l' => has_run k l' end.

(** The chance of no k heads in a row in T tosses. *)
Definition no_run_chance (rho : Q) (k T : nat) : Q := chance rho T (fun l => negb (has_run k l)).
