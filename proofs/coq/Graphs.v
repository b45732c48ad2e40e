(** The computable [product], [nonsplit] and [rooted] mean what they should. *)
From Coq Require Import Lia.
From Nonsplit Require Import Definitions.
Local Open Scope nat_scope.

Lemma in_processes n p : In p (processes n) <-> p < n.
Proof. unfold processes. rewrite in_seq. lia. Qed.

Lemma exists_process n f :
  existsb f (processes n) = true <-> exists p, p < n /\ f p = true.
Proof. rewrite existsb_exists. now setoid_rewrite in_processes. Qed.

Lemma forall_process n f :
  forallb f (processes n) = true <-> forall p, p < n -> f p = true.
Proof. rewrite forallb_forall. now setoid_rewrite in_processes. Qed.

Lemma in_neighbors_spec n G p q : In q (in_neighbors n G p) <-> q < n /\ edge G q p = true.
Proof. unfold in_neighbors. now rewrite filter_In, in_processes. Qed.

Lemma self_loop G p : edge G p p = true.
Proof. unfold edge. now rewrite Nat.eqb_refl. Qed.

Theorem product_spec n G H p q : p < n ->
  edge (product n G H) p q = true <->
  exists r, r < n /\ edge G p r = true /\ edge H r q = true.
Proof.
  intros Hp. unfold edge at 1, product.
  rewrite orb_true_iff, Nat.eqb_eq, exists_process. setoid_rewrite andb_true_iff.
  split; [intros [<-|]|]; auto. exists p. auto using self_loop.
Qed.

Theorem nonsplit_spec n G : nonsplit n G = true <-> Nonsplit n G.
Proof.
  unfold nonsplit, Nonsplit. do 2 setoid_rewrite forall_process.
  setoid_rewrite exists_process. setoid_rewrite andb_true_iff. split; auto.
Qed.

Lemma block_empty n G k p q : edge (block n G k 0) p q = true <-> p = q.
Proof. unfold edge. simpl. now rewrite orb_false_r, Nat.eqb_eq. Qed.

Lemma block_shift n G k K : block n G k K = block n (fun i => G (k + i)) 0 K.
Proof. induction K as [|K IH]; simpl; [|rewrite IH, Nat.add_succ_r]; reflexivity. Qed.

Lemma macro_pattern_S n B G l : macro_pattern n B G (S l) = block n G (l * B) B.
Proof. unfold macro_pattern. simpl. now rewrite Nat.sub_0_r. Qed.

(** Associativity: a block can also be split after its first round. *)
Lemma block_first n G k K p r q : p < n -> r < n ->
  edge (G (S k)) p r = true -> edge (block n G (S k) K) r q = true ->
  edge (block n G k (S K)) p q = true.
Proof.
  intros Hp Hr Hpr. revert q.
  induction K as [|K IH]; intros q Hrq; apply product_spec; trivial.
  - apply block_empty in Hrq as <-. exists p. rewrite Nat.add_0_r. auto using self_loop.
  - apply product_spec in Hrq as (s & Hs & Hrs & Hsq); trivial.
    exists s. rewrite Nat.add_succ_r. auto.
Qed.

Section Counting.
Variables f g : nat -> bool.

Lemma filter_grows l : (forall p, In p l -> f p = true -> g p = true) ->
  length (filter f l) <= length (filter g l) /\
  forall p, In p l -> f p = false -> g p = true -> length (filter f l) < length (filter g l).
Proof.
  induction l as [|a l IH]; simpl; intros Hfg; [easy|].
  destruct IH as [Hle Hlt]; [auto|]. specialize (Hfg a (or_introl eq_refl)). split.
  - destruct (f a), (g a); simpl; lia.
  - intros p [->|Hp] Hf Hg.
    + rewrite Hf, Hg. simpl. lia.
    + specialize (Hlt p Hp Hf Hg). destruct (f a), (g a); simpl; lia.
Qed.

Lemma filters_meet l : length l < length (filter f l) + length (filter g l) ->
  exists p, In p l /\ f p = true /\ g p = true.
Proof.
  induction l as [|a l IH]; simpl; [lia|].
  destruct (f a) eqn:Hf, (g a) eqn:Hg; simpl; intros H; [eauto|..];
    (destruct IH as (p & ? & ?); [lia|eauto]).
Qed.
End Counting.

Definition in_degree n G p := length (in_neighbors n G p).

Lemma in_degree_positive n G p : p < n -> 1 <= in_degree n G p.
Proof.
  intros Hp. assert (H : In p (in_neighbors n G p)) by (apply in_neighbors_spec; auto using self_loop).
  unfold in_degree. destruct (in_neighbors n G p); simpl in *; lia.
Qed.

Lemma common_in_neighbor n G H p q : n < in_degree n G p + in_degree n H q ->
  exists r, r < n /\ edge G r p = true /\ edge H r q = true.
Proof.
  intros Hn. setoid_rewrite <- in_processes. apply filters_meet.
  unfold processes at 1. now rewrite seq_length.
Qed.

Lemma path_enters n G (inside : nat -> bool) r p :
  reaches n G r p -> p < n -> inside r = false -> inside p = true ->
  exists u v, u < n /\ v < n /\ edge G u v = true /\ inside u = false /\ inside v = true.
Proof.
  induction 1 as [|u v _ IH Hu Huv]; intros Hp Hout Hin; [congruence|].
  destruct (inside u) eqn:E; [auto|]. exists u, v. auto.
Qed.

Lemma block_keeps n G k K r p : r < n ->
  edge (block n G (S k) K) r p = true -> edge (block n G k (S K)) r p = true.
Proof. intros Hr. apply block_first; auto using self_loop. Qed.

Lemma in_degree_keeps n G k K p :
  in_degree n (block n G (S k) K) p <= in_degree n (block n G k (S K)) p.
Proof. apply filter_grows. intros r Hr. now apply block_keeps, in_processes. Qed.

(** If p has not heard r, an earlier round in which r reaches p makes p hear someone new. *)
Lemma in_degree_grows n G k K r p : p < n ->
  reaches n (G (S k)) r p -> edge (block n G (S k) K) r p = false ->
  in_degree n (block n G (S k) K) p < in_degree n (block n G k (S K)) p.
Proof.
  intros Hp Hpath Hout.
  destruct (path_enters _ _ (fun u => edge (block n G (S k) K) u p) _ _ Hpath)
    as (u & v & Hu & Hv & Huv & Hup & Hvp); auto using self_loop.
  apply filter_grows with (p := u); trivial.
  - intros s Hs. now apply block_keeps, in_processes.
  - now apply in_processes.
  - now apply block_first with v.
Qed.

Lemma reaches_in_block n G r p : r < n -> p < n -> reaches n G r p ->
  forall K k, edge (block n (fun _ => G) k K) r p = true \/
              K < in_degree n (block n (fun _ => G) k K) p.
Proof.
  intros Hr Hp Hpath. induction K as [|K IH]; intros k.
  - right. now apply in_degree_positive.
  - destruct (edge (block n (fun _ => G) (S k) K) r p) eqn:E; [auto using block_keeps|].
    destruct (IH (S k)); [congruence|]. right.
    pose proof (in_degree_grows n (fun _ => G) k K r p Hp Hpath E). lia.
Qed.

Theorem rooted_spec n G : rooted n G = true <-> Rooted n G.
Proof.
  unfold rooted, Rooted. rewrite exists_process. setoid_rewrite forall_process.
  split; intros (r & Hr & H); exists r; split; trivial; intros p Hp; specialize (H p Hp).
  - clear Hp. revert p H. induction (n - 1) as [|K IH]; intros p H.
    + apply block_empty in H as <-. constructor.
    + apply product_spec in H as (q & ? & ? & ?); eauto using reaches_edge.
  - destruct (reaches_in_block n G r p Hr Hp H (n - 1) 0) as [|Hall]; trivial.
    (* p hears all n processes, so also the one in-neighbor that r has in the empty block. *)
    pose proof (in_degree_positive n (block n (fun _ => G) 0 0) r Hr).
    destruct (common_in_neighbor n (block n (fun _ => G) 0 (n - 1)) (block n (fun _ => G) 0 0) p r)
      as (s & _ & Hsp & Hsr); [lia|].
    now apply block_empty in Hsr as <-.
Qed.

(** The path 0 -> 1 -> 2 -> ..., which the examples share. *)
Definition chain : graph := fun p q => q =? S p.

Lemma chain_rooted n : 0 < n -> follows (Rooted n) (fun _ => chain).
Proof.
  intros Hn _. exists 0. split; trivial. induction p as [|p IH]; intros Hp; [constructor|].
  apply reaches_edge with p; [apply IH; lia|lia|].
  unfold edge, chain. now rewrite Nat.eqb_refl, orb_true_r.
Qed.
