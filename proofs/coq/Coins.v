(** The chance of no k heads in a row means what it should, and obeys a recurrence. *)
From Coq Require Import FinFun Lia Lqa.
From Nonsplit Require Import Definitions.

Lemma in_tosses T l : In l (tosses T) <-> length l = T.
Proof.
  revert l. induction T as [|T IH]; intros l; simpl.
  - rewrite length_zero_iff_nil. intuition.
  - rewrite in_app_iff, !in_map_iff. setoid_rewrite IH. split.
    + now intros [(l' & <- & <-)|(l' & <- & <-)].
    + destruct l as [|[] l]; intros [= H]; eauto.
Qed.

Theorem tosses_spec T : NoDup (tosses T) /\ forall l, In l (tosses T) <-> length l = T.
Proof.
  split; [|apply in_tosses]. induction T as [|T IH]; simpl; [repeat constructor; easy|].
  assert (Htails : NoDup (map (cons false) (tosses T))).
  { apply Injective_map_NoDup; trivial. now intros a b [= ->]. }
  revert Htails. generalize (tosses T) at 1 3. intros tails Htails.
  induction IH as [|l ls Hl _ IH]; simpl; trivial. constructor; trivial.
  rewrite in_app_iff, !in_map_iff. now intros [(l' & [= ->] & ?)|(l' & [=] & _)].
Qed.

Lemma starts_with_heads_spec k l :
  starts_with_heads k l = true <-> exists b, l = repeat true k ++ b.
Proof.
  revert l. induction k as [|k IH]; intros l; simpl; [split; eauto|].
  destruct l as [|[] l]; [|rewrite IH|]; split; try easy; try now intros [b [=]].
  - intros [b ->]. eauto.
  - intros [b [= ->]]. eauto.
Qed.

Lemma has_run_at_start k l : starts_with_heads k l = true -> has_run k l = true.
Proof. intros H. destruct l; cbn [has_run]; now rewrite H. Qed.

Theorem has_run_spec k l : has_run k l = true <-> exists a b, l = a ++ repeat true k ++ b.
Proof.
  split.
  - induction l as [|c l IH]; cbn [has_run];
      intros [[b ->]%starts_with_heads_spec|H]%orb_true_iff; try easy; try now exists [], b.
    destruct (IH H) as (a & b & ->). now exists (c :: a), b.
  - intros (a & b & ->). induction a as [|c a IH].
    + apply has_run_at_start, starts_with_heads_spec. now exists b.
    + cbn [app has_run]. now rewrite IH, orb_true_r.
Qed.

Lemma starts_with_fewer i k l : (i <= k)%nat ->
  starts_with_heads k l = true -> starts_with_heads i l = true.
Proof.
  intros Hi [b ->]%starts_with_heads_spec. apply starts_with_heads_spec.
  replace k with (i + (k - i))%nat by lia. rewrite repeat_app, <- app_assoc. eauto.
Qed.

Section Chance.
Variable rho : Q.

Lemma chance_ext T e e' : (forall l, e l = e' l) -> chance rho T e == chance rho T e'.
Proof. intros H. unfold chance. now rewrite (filter_ext _ _ H). Qed.

Lemma chance_impossible T : chance rho T (fun _ => false) == 0.
Proof. unfold chance. now induction (tosses T). Qed.

Lemma chance_first_toss T e : chance rho (S T) e ==
  rho * chance rho T (fun l => e (true :: l)) + (1 - rho) * chance rho T (fun l => e (false :: l)).
Proof.
  set (total e ls := fold_right Qplus 0 (map (weight rho) (filter e ls))).
  assert (H : forall c ls rest, total e (map (cons c) ls ++ rest) ==
    (if c then rho else 1 - rho) * total (fun l => e (c :: l)) ls + total e rest).
  { intros c ls rest. unfold total. induction ls as [|l ls IH]; simpl; [ring|].
    destruct (e (c :: l)); simpl; rewrite IH; unfold weight; simpl; ring. }
  change (chance rho (S T) e)
    with (total e (map (cons true) (tosses T) ++ map (cons false) (tosses T))).
  rewrite H, <- (app_nil_r (map _ _)), H. unfold total, chance. simpl. ring.
Qed.

Variable k : nat.

(** The chance of no k heads in a row in t more tosses, when i more heads would complete a run. *)
Fixpoint survival (t i : nat) : Q :=
  match t, i with
  | _, O => 0
  | O, S _ => 1
  | S t', S i' => rho * survival t' i' + (1 - rho) * survival t' k
  end.

Lemma survival_0 t : survival t 0 = 0.
Proof. now destruct t. Qed.

Lemma no_run_at_start l : negb (starts_with_heads k l || has_run k l) = negb (has_run k l).
Proof. destruct (starts_with_heads k l) eqn:E; trivial. now rewrite has_run_at_start. Qed.

Lemma survival_spec t : forall i, (i <= k)%nat ->
  survival t i == chance rho t (fun l => negb (starts_with_heads i l || has_run k l)).
Proof.
  induction t as [|t IH]; intros [|i] Hi; try (symmetry; apply chance_impossible).
  - now destruct k.
  - cbn [survival]. rewrite chance_first_toss, !IH by lia.
    apply Qplus_comp; apply Qmult_comp; try reflexivity; apply chance_ext; intros l; cbn [has_run].
    + (* A run that starts with this toss would start with i+1 heads. *)
      destruct (starts_with_heads k (true :: l)) eqn:E; trivial.
      apply (starts_with_fewer _ _ _ Hi) in E. simpl in *. now rewrite E.
    + rewrite no_run_at_start. now destruct k.
Qed.

Theorem no_run_recurrence T : no_run_chance rho k T == survival T k.
Proof. rewrite survival_spec by trivial. symmetry. apply chance_ext, no_run_at_start. Qed.

Hypothesis rho_range : 0 <= rho <= 1.

Lemma survival_nonneg t : forall i, 0 <= survival t i.
Proof.
  induction t as [|t IH]; intros [|i]; simpl; try lra.
  pose proof (IH i). pose proof (IH k). nra.
Qed.

Lemma survival_monotone t : forall i j, (i <= j)%nat -> survival t i <= survival t j.
Proof.
  induction t as [|t IH]; intros [|i] j Hij; try (rewrite survival_0; apply survival_nonneg);
    (destruct j as [|j]; [lia|]); simpl; [lra|].
  specialize (IH i j ltac:(lia)). nra.
Qed.
End Chance.

(** Computed from the sum over all outcomes, not from the recurrence. *)
Example no_run_chance_example :
  no_run_chance (1 # 2) 3 6 == 11 # 16 /\ no_run_chance (1 # 2) 6 10 == 61 # 64 /\
  no_run_chance (1 # 3) 4 6 == 236 # 243.
Proof. now vm_compute. Qed.
