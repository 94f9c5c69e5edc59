(** * A sequential program takes few steps

    A state of the sequential machine stands for a reduct of M, which is weighed whole: with the
    branches that wait on the stack, and with each [if] as its condition plus its heavier branch.
    Every step is then in a part that counts in full, so the budget of [Budget.v] holds of the
    whole run, where for K_B it holds of one branch. *)

From Coq Require Import Arith Lia List Relations.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Spread Sparing Reduction Safety Budget Krivine.

Section Sequential.
  Variables d m : nat.

  Notation load l t := (vect d l (spread Sequential t)).

  Lemma load_size l t : load l t <= size (erase t).
  Proof. apply spread_size; unfold up_to; intros; compare; lia. Qed.

  (** What is known of a part t of M, with n variables in scope, of which K are marked with a !. *)
  Definition part (K : nat -> Prop) (n : nat) (t : sterm) : Prop :=
    sparing K (spread Sequential t) /\ size (erase t) <= m /\ forall x, occurs x t -> x < n.

  Lemma part_app K n bang t u : part K n (SApp bang t u) -> part K n t /\ part K n u.
  Proof.
    intros ((? & ? & _) & Size & Scope). simpl in *.
    repeat split; auto; try lia; intros; apply Scope; lia.
  Qed.

  Lemma part_if K n t u v : part K n (SIf t u v) -> part K n t /\ part K n u /\ part K n v.
  Proof.
    intros ((? & (_ & ? & ?) & _) & Size & Scope). simpl in *.
    repeat split; auto; try lia; intros; apply Scope; lia.
  Qed.

  Lemma part_lam K n k bang t :
    part K n (SLam k bang t) ->
    part ((bang = true) .: K) (S n) t /\ occ 0 (spread Sequential t) <= if bang then m else 1.
  Proof.
    intros ((? & _ & ?) & Size & Scope). simpl in *. repeat split; auto; try lia.
    - intros [|x]; [lia | intros ?%Scope; lia].
    - destruct bang; auto. rewrite occ_spread_size. lia.
  Qed.

  (** The closed term that a closure stands for, after the steps that c counts. What may be copied
      is small, as in Lemma 10. *)
  Inductive means (c : nat -> nat) : closure -> sterm -> Prop :=
  | Means K t env f :
      part K (length env) t ->
      (forall x u, nth_error env x = Some u -> means c u (f x)) ->
      (forall l x, K x -> load l (f x) <= m * below c l) ->
      means c (Closure (erase t) env) (sub f t).

  (** A stack stands for a term with a hole. *)
  Inductive awaits (c : nat -> nat) : list frame -> (sterm -> sterm) -> Prop :=
  | A_empty : awaits c [] (fun t => t)
  | A_argument stack E bang cu u :
      awaits c stack E -> means c cu u ->
      (bang = true -> forall l, load l u <= m + m * below c l) ->
      awaits c (Argument cu :: stack) (fun t => E (SApp bang t u))
  | A_branches stack E cu u cv v :
      awaits c stack E -> means c cu u -> means c cv v ->
      awaits c (Branches cu cv :: stack) (fun t => E (SIf t u v)).

  Lemma means_spend c k cu u : means c cu u -> means (spend k c) cu u.
  Proof.
    induction 1 as [K ? ? ? ? _ ? Small]. apply Means with K; auto.
    intros l x Hx. rewrite Small, below_spend by easy. lia.
  Qed.

  Lemma awaits_spend c k stack E : awaits c stack E -> awaits (spend k c) stack E.
  Proof.
    induction 1 as [|? ? ? ? ? _ ? ? Small|]; constructor; auto using means_spend.
    intros B l. rewrite Small, below_spend by easy. lia.
  Qed.

  Lemma awaits_red c stack E t v : awaits c stack E -> red false t v -> red false (E t) (E v).
  Proof. intros H. revert t v. induction H; auto. Qed.

  Lemma awaits_matched c stack E t : awaits c stack E -> matched d (E t) -> matched d t.
  Proof. intros H. revert t. induction H; auto; now intros t []%IHawaits. Qed.

  (** The hole counts in full. This is what fails if an [if] counts only its largest part. *)
  Lemma awaits_load c stack E l :
    awaits c stack E -> exists rest, forall t, load l (E t) = load l t + rest.
  Proof.
    induction 1 as [|? ? ? ? u _ [rest IH]|? ? ? u ? v _ [rest IH]]; [now exists 0| |].
    - exists (load l u + rest). intros t. rewrite IH. symmetry. apply Nat.add_assoc.
    - exists (load l (SIf (SBool true) u v) + rest). intros t. rewrite IH. symmetry.
      apply Nat.add_assoc.
  Qed.

  Variable M : sterm.
  Hypothesis Safe : safe d M.

  (** M has become t, by the steps that c counts. The last part is Lemma 10. *)
  Definition reached (c : nat -> nat) (t : sterm) : Prop :=
    reds false M t /\ forall l, c l + load l t <= budget m c l.

  Lemma reached_safe c t : reached c t -> matched d t /\ ~ is_lam t.
  Proof. now intros [?%reds_wild%Safe _]. Qed.

  Lemma reached_delta c stack E b u v :
    awaits c stack E -> reached c (E (SIf (SBool b) u v)) ->
    reached (spend (S d) c) (E (if b then u else v)).
  Proof.
    intros Stack [Red Budget]. split.
    - eapply rt_trans, rt_step, awaits_red; eauto.
    - intros l. specialize (Budget l). destruct (awaits_load _ _ _ l Stack) as [rest Load].
      rewrite <- budget_spend, Load in *. unfold spend at 1. unfold vect, vect_with in *.
      simpl in Budget. destruct b; lia.
  Qed.

  Lemma reached_beta c stack E a k bang t u :
    awaits c stack E -> reached c (E (SApp a (SLam k bang t) u)) ->
    occ 0 (spread Sequential t) <= (if bang then m else 1) ->
    (a = true -> forall l, load l u <= m + m * below c l) ->
    k <= d /\ reached (spend k c) (E (sput t u)) /\
      (bang = true -> forall l, load l u <= m * below (spend k c) l).
  Proof.
    intros Stack Reached Once Small.
    destruct (awaits_matched _ _ _ _ Stack (proj1 (reached_safe _ _ Reached)))
      as (_ & _ & <- & Hk & Deep).
    assert (Copy : bang = true ->
                   forall l, load l u <= if k <? l then m * below (spend k c) l else 0).
    { intros B l. rewrite below_spend. compare; [rewrite Small by easy; lia|].
      now apply Nat.eq_le_incl, weight_spread, Deep. }
    destruct Reached as [Red Budget]. repeat split; auto.
    - eapply rt_trans, rt_step, awaits_red; eauto.
    - intros l. specialize (Budget l). destruct (awaits_load _ _ _ l Stack) as [rest Load].
      rewrite Load in *. rewrite spread_sput. apply budget_beta with bang; auto.
    - intros B l. rewrite Copy by easy. compare; lia.
  Qed.

  (** What holds of the state after n steps. *)
  Inductive running : nat -> state -> Prop :=
  | Running c ct t stack E :
      means c ct t -> awaits c stack E -> reached c (E t) -> running (c (S d)) (ct, stack).

  Lemma running_step c k ct t stack E :
    k <= S d -> means (spend k c) ct t -> awaits c stack E -> reached (spend k c) (E t) ->
    running (1 + c (S d)) (ct, stack).
  Proof.
    intros. replace (1 + c (S d)) with (spend k c (S d)) by (unfold spend, up_to; compare; lia).
    apply Running with t E; auto using awaits_spend.
  Qed.

  Lemma running_next n s :
    running n s ->
    match next s with
    | Transition cost s' => running (cost + n) s'
    | Halt b => reds false M (SBool b)
    | Stuck => False
    end.
  Proof.
    intros [c ? ? stack E [K t env f Part Env Small] Stack Reached].
    destruct (reached_safe _ _ Reached) as [Matched NoLam].
    destruct t as [x|b|k bang t|bang t u|t u v]; cbn [erase sub] in *.
    - simpl. destruct (nth_error env x) eqn:Entry; [now apply Running with (f x) E; auto|].
      apply nth_error_None in Entry. enough (x < length env) by lia. now apply Part, occurs_var.
    - destruct Stack as [|? ? ? ? ? Stack|? E cu u cv v Stack].
      + destruct b; apply Reached.
      + now apply (awaits_matched _ _ _ _ Stack) in Matched as (_ & _ & []).
      + apply (reached_delta _ _ _ _ _ _ Stack) in Reached.
        destruct b; eapply running_step; eauto using means_spend.
    - destruct Stack as [|? E a cu u Stack Hu Copy|? ? ? ? ? ? Stack]; [now apply NoLam | |].
      + apply part_lam in Part as [Part Once].
        destruct (reached_beta _ _ _ _ _ _ _ _ Stack Reached) as (? & Reached' & ?); auto.
        { erewrite spread_sub, <- Once; [apply (occ_up _ (fun x => spread Sequential (f x)))|].
          intros [|x]; [easy | apply spread_ren]. }
        rewrite sput_up in Reached'. apply running_step with k (sub (u .: f) t) E; auto.
        apply Means with ((bang = true) .: K); auto.
        * intros [|x] ?; simpl; [intros [= <-]|]; auto using means_spend.
        * intros l [|x] Hx; cbn [extend] in *; auto. rewrite Small, below_spend by easy. lia.
      + now apply (awaits_matched _ _ _ _ Stack) in Matched as (_ & _ & _ & []).
    - destruct (part_app _ _ _ _ _ Part) as [Pt Pu].
      apply Running with (sub f t) (fun t => E (SApp bang t (sub f u))); eauto using means.
      apply A_argument; eauto using means. intros Sole%Part l. erewrite spread_sub by reflexivity.
      rewrite (vect_solitary _ _ _ _ _ _ Sole (Small l)).
      pose proof (load_size l u). destruct Pu. lia.
    - apply part_if in Part as (? & ? & ?).
      apply Running with (sub f t) (fun t => E (SIf t (sub f u) (sub f v)));
        eauto using means, A_branches.
  Qed.

  Lemma running_start : part (fun _ => False) 0 M -> running 0 (start (erase M)).
  Proof.
    intros Part. apply (Running (fun _ => 0)) with (sub SVar M) (fun t => t).
    - apply Means with (fun _ => False); [easy | now intros [] | easy].
    - constructor.
    - rewrite sub_id by easy. split; [apply rt_refl|]. intros l.
      pose proof (load_size l M). destruct Part. unfold budget. lia.
  Qed.

  Lemma running_few n s : 2 <= m -> running n s -> n <= m ^ 3 ^ S (S d).
  Proof.
    intros Hm [c ? ? ? ? _ _ [_ Budget]]. apply budget_bound; auto.
    intros l. rewrite <- Budget. lia.
  Qed.
End Sequential.

(** The steps fit the exponent 3^(d+2), which leaves room for the pushes and look-ups. *)
Theorem root_runs d t :
  safe d t -> sparing (fun _ => False) (spread Sequential t) -> 2 <= size (erase t) ->
  sequential_time_at_most (erase t) (size (erase t) ^ 3 ^ (d + 3)).
Proof.
  set (m := size (erase t)). intros Safe Sparing Hm.
  replace (d + 3) with (S (S (S d))) by lia. rewrite cubes.
  pose proof (cube_least m (S d) Hm) as Large. set (most := m ^ 3 ^ S (S d)) in *.
  assert (4 * m <= most) by nia.
  apply (run_halts (running d m t) most).
  - intros n s. now apply running_few.
  - intros n s Run. pose proof (running_few _ _ _ _ _ Hm Run : n <= most).
    apply (running_next _ _ _ Safe) in Run. destruct (next s); auto.
    split; [nia | apply (erase_reds _ _ Run)].
  - apply running_start. repeat split; auto. intros x []. apply Safe, rt_refl.
  - fold m. transitivity (m * (2 * most) ^ 2); [apply Nat.mul_le_mono_l, Nat.pow_le_mono_l; lia|].
    rewrite Nat.pow_2_r. nia.
Qed.
